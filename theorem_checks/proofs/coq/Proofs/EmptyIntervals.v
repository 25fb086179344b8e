(** The maximal empty interval on OneMinMax: how small it can be, and that sequential removal keeps it small. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Claims Statements.ProofSteps.
From TCD Require Import Proofs.Basics Proofs.Survival Proofs.OneMinMaxFacts Proofs.Gaps.
From TCD Require Import Proofs.Lemma1 Proofs.Lemma11General Proofs.Lemma11.

(** From k ones to n, it takes at least (n - k) / L further values. *)
Lemma values_above n P L : mei_at_most n P L -> forall k, (k <= n)%nat -> In (omm_value n k) P ->
  exists above, NoDup above /\ (forall v, In v above -> In v P /\ exists l, (k < l)%nat /\ v = omm_value n l) /\
                rational n - rational k <= L * rational (length above).
Proof.
  intros Hmei k. induction k as [k IH] using (induction_ltof1 _ (fun k => n - k)%nat). unfold ltof in IH.
  intros Hk HP. destruct (Nat.eq_dec k n) as [->|].
  - exists []. split; [constructor|]. split; [easy|]. change (rational (length _)) with 0. lra.
  - destruct (Hmei k) as (l & Hl & HlP & Hgap); [lia | assumption |].
    destruct (IH l) as (above & Hdistinct & Habove & Hlength); [lia | lia | assumption |].
    exists (omm_value n l :: above). split; [|split].
    + constructor; [|assumption]. intros (_ & i & Hi & E%omm_value_injective)%Habove. lia.
    + intros v [<-|(Hv & i & Hi & ->)%Habove]; (split; [assumption|]); [exists l | exists i]; (split; [lia | easy]).
    + rewrite rational_sub in Hgap by lia.
      replace (length above) with (length (omm_value n l :: above) - 1)%nat in Hlength by (simpl; lia).
      rewrite rational_sub in Hlength by (simpl; lia). change (rational 1) with 1 in Hlength. lra.
Qed.

Theorem best_mei_holds : best_mei.
Proof.
  intros n P L Hn [H0 _] Hmei.
  destruct (values_above n P L Hmei 0) as (above & Hdistinct & Habove & Hlength); [lia | assumption |].
  assert (Hcount : (length (omm_value n 0 :: above) <= length P)%nat).
  { apply NoDup_incl_length; [|intros v [<-|[Hv _]%Habove]; assumption].
    constructor; [|assumption]. intros (_ & i & Hi & E%omm_value_injective)%Habove. lia. }
  assert (rational (length above) <= rational (length P - 1)) by (apply rational_le; simpl in Hcount; lia).
  destruct (Hmei 0%nat Hn H0) as (l & _ & _ & HL). pose proof (rational_nonneg (l - 0)).
  change (rational 0) with 0 in Hlength. nra.
Qed.

Lemma narrower_gap a b L : rational b <= L -> (a <= b)%nat -> rational a <= L.
Proof. intros H Hab%rational_le. lra. Qed.

(** Further individuals only split the empty intervals. *)
Lemma mei_app n P offspring L : has_extremes n P -> mei_at_most n P L -> mei_at_most n (P ++ offspring) L.
Proof.
  intros [H0 _] Hmei k Hk _. setoid_rewrite in_app_iff.
  enough (exists l, (k < l <= n)%nat /\ In (omm_value n l) P /\ rational (l - k) <= L) as (l & ? & ? & ?) by eauto.
  induction k as [|k IH]; [auto|]. destruct IH as (l & Hl & HP & Hgap); [lia|].
  destruct (Nat.eq_dec l (S k)) as [->|]; [auto|]. exists l. repeat split; try easy; [lia|].
  apply (narrower_gap _ _ _ Hgap). lia.
Qed.

Lemma mei_after_removal n k q P P' L : incl P' P -> loses_at_most n k q P P' ->
  (forall gap, span n gap <= q -> rational gap <= L) -> mei_at_most n P L -> mei_at_most n P' L.
Proof.
  intros Hincl [Hothers Hk] Hsmall Hmei i Hi HP'. destruct (Hmei i Hi (Hincl _ HP')) as (next & Hnext & HP & Hgap).
  destruct (Nat.eq_dec next k) as [->|]; [|eauto 6].
  destruct Hk as [|(j & l & Horder & Hl & HjP & HlP & Hspan%Hsmall)]; [eauto|]. destruct (le_lt_dec j i).
  - exists l. repeat split; [lia | lia | apply Hothers; [easy | lia] | apply (narrower_gap _ _ _ Hspan); lia].
  - exists j. repeat split; [lia | lia | apply Hothers; [easy | lia] | apply (narrower_gap _ _ _ Hgap); lia].
Qed.

Lemma small_span n N gap q : (1 <= n)%nat -> q <= 4 / rational (N - 1) -> span n gap <= q ->
  rational gap <= 2 * rational n / rational (N - 1).
Proof.
  intros Hn%rational_lt Hq Hgap. change (rational 0) with 0 in Hn.
  assert (2 * rational gap == rational n * span n gap) by (unfold span; field; lra).
  assert (rational n * span n gap <= rational n * (4 / rational (N - 1))) by (apply Qmult_le_l; lra).
  unfold Qdiv in *. lra.
Qed.

(** Any bound of at least 2n/(N-1) on the maximal empty interval outlasts a step. *)
Lemma step_keeps_mei n R N c L : (1 <= n)%nat -> omm_step n R N c -> 2 * rational n / rational (N - 1) <= L ->
  mei_at_most n R L -> mei_at_most n (next_population tcd Sequential 2 R N c) L.
Proof.
  intros Hn Hstep HL Hmei. destruct (next_is_a_stage Hstep) as (F & HF & ->).
  induction HF as [|F x d HF IH _ Hgoes]; [now rewrite (first_values Hstep)|].
  destruct (removal_effect Hstep F x d HF (stage_has_extremes Hstep F HF) Hgoes) as (k & q & _ & Hq & _ & Hloss).
  apply (mei_after_removal n k q (map (value R) F)); [apply incl_map, incl_filter | assumption | | assumption].
  intros gap Hgap%(small_span n N); trivial. lra.
Qed.

Theorem mei_kept_holds : mei_kept.
Proof.
  intros n r Hr spread t later Hlater Hspread.
  assert (Hnext : forall s, spread (combined r s) -> spread (parents r (S s))).
  { intros s [Hextremes Hmei]. destruct (generation_on_omm n r s Hr Hextremes) as [Hstep ->].
    split; [now apply step_keeps_extremes|]. apply step_keeps_mei; auto using Q.le_max_l. apply Hr. }
  induction Hlater as [|s _ [Hextremes Hmei]]; [auto|].
  apply Hnext. split; [now apply extremes_app | now apply mei_app].
Qed.

(** The step from i to i + 1 ones lies between two values that are at most [gap] apart. *)
Definition bridged (n i gap : nat) (P : list vector) : Prop :=
  exists a b, (a <= i < b)%nat /\ (b <= n)%nat /\ (b - a <= gap)%nat /\ In (omm_value n a) P /\ In (omm_value n b) P.

(** No removal makes the interval around a step longer, unless it is short afterwards. *)
Lemma step_keeps_bridge n R N c i gap : (1 <= n)%nat -> omm_step n R N c ->
  (forall g, rational g <= 2 * rational n / rational (N - 1) -> (g <= gap)%nat) ->
  bridged n i gap R -> bridged n i gap (next_population tcd Sequential 2 R N c).
Proof.
  intros Hn Hstep short Hbridge. destruct (next_is_a_stage Hstep) as (F & HF & ->).
  induction HF as [|F x d HF (a & b & Hi & Hb & Hgap & Ha & Hin) _ Hgoes]; [now rewrite (first_values Hstep)|].
  destruct (removal_effect Hstep F x d HF (stage_has_extremes Hstep F HF) Hgoes)
    as (k & q & _ & Hq & _ & others & lost).
  destruct lost as [stays|(j & l & Hk & Hl & Hj & Hlin & Hspan%(small_span n N)%short)]; trivial.
  - exists a, b. repeat split; try lia; [destruct (Nat.eq_dec a k) as [->|]|destruct (Nat.eq_dec b k) as [->|]]; auto.
  - assert (a <> k /\ b <> k \/ j <= i < l \/ a = k /\ l <= i \/ b = k /\ i < j)%nat as [|[|[|]]] by lia;
      [exists a, b|exists j, l|exists l, b|exists a, j]; repeat split; try lia; apply others; trivial; lia.
Qed.

(** With N >= 2, the first row of a sorted list is never removed. So the best value of each objective stays. *)
Lemma step_keeps_best n R N c i v :
  (2 <= N <= length R)%nat -> Forall (omm n) R -> admissible 2 R c -> (i < 2)%nat -> In v R ->
  exists w, In w (next_population tcd Sequential 2 R N c) /\ objective i v <= objective i w.
Proof.
  intros HN HR Hc Hi (row & <- & Hrow)%in_population.
  destruct (one_front_is_critical 2 R N (omm_is_front n R HR) (proj2 HN)) as [none all].
  unfold next_population. rewrite survivors_eq, none. simpl app.
  enough (exists y, In y (last_stage tcd Sequential 2 R N c) /\ objective i (value R row) <= objective i (value R y))
    as (y & ? & ?)
    by eauto using in_map.
  induction (last_stage_is_stage tcd Sequential 2 R N c Hc) as [|F x d HF (y & Hy & above) _ Hgoes].
  - exists row. rewrite all. split; [trivial|lra].
  - pose proof (stage_legal Hc HF) as Ho. exists (hd 0%nat (sort c F i)).
    pose proof (proj1 (between_ends Ho i y Hi Hy)).
    split; [|lra]. apply in_drop. split; [now apply (ends_in Ho i y)|]. intros E.
    pose proof (only_small_go Sequential R N c Hc ltac:(rewrite none; simpl; lia) F x d HF Hgoes) as small.
    apply (at_most_trans _ _ _ (goes_distance Hgoes)) in small.
    assert (first : tcd_term 2 R (sort c F) x i = Infinite).
    { unfold tcd_term. destruct (sort c F i); [trivial|]. simpl in *. now rewrite E, Nat.eqb_refl. }
    unfold current, tcd in small. simpl in small. destruct i as [|[|]]; [| |lia]; rewrite first in small; [easy|].
    now destruct (tcd_term 2 R (sort c F) x 0).
Qed.
