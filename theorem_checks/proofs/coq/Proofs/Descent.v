(** From what one mutation gains to the time until a population has reached many targets. *)

From Coq Require Import Lia Lqa Qround.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Expectation Proofs.Powers Proofs.Drift.
From TCD Require Import Proofs.Mutation Proofs.Offspring Proofs.Generation.

(** 2 / (1 - p), rounded up: so many generations do what one mutation of a chosen parent does. *)
Definition slowdown (A : algorithm) : nat := Z.to_nat (Qceiling (2 / (1 - crossover_rate (mates A)))).

Lemma slowdown_range {B A} : sound B A -> let rest := 1 - crossover_rate (mates A) in
  0 < rest /\ 2 <= rational (slowdown A) * rest <= 3.
Proof.
  intros [_ _ (_ & Hp & _)] rest. unfold slowdown. fold rest. assert (Hrest : 0 < rest <= 1) by (unfold rest; lra).
  assert (E : rest * (2 / rest) == 2) by (field; lra). set (q := 2 / rest) in *.
  pose proof (Qle_ceiling q) as above. pose proof (Qceiling_lt q) as below.
  unfold Z.sub in below. rewrite inject_Z_plus in below. change (inject_Z (- (1))) with (- (1)) in below.
  unfold rational. rewrite Z2Nat.id; [nra|]. rewrite Zle_Qle. change (inject_Z 0) with 0. nra.
Qed.

Lemma slowed_down {B A} T bound : sound B A -> (3 * T <= bound)%nat ->
  rational (slowdown A * T) <= rational bound / (1 - crossover_rate (mates A)).
Proof.
  intros (Hrest & Hs)%slowdown_range H%rational_le. apply Qle_shift_div_l; trivial. rewrite rational_mult in *.
  change (rational 3) with 3 in H. pose proof (rational_nonneg T). nra.
Qed.

(** A phase from one kind of population to another adds at most T times the slowdown to the wait for any goal. *)
Definition leads (B : benchmark) (A : algorithm) (start finish : list bits -> Prop) (T : nat) : Prop :=
  forall goal bound, 0 <= bound ->
  within (generation B A) (fun P => is_population B A P /\ finish P) goal bound ->
  within (generation B A) (fun P => is_population B A P /\ start P) goal (rational (slowdown A * T) + bound).

Section Phases.
  Context {B : benchmark} {A : algorithm}.
  Implicit Types start middle finish : list bits -> Prop.

  Lemma leads_then {start middle finish T U} :
    leads B A start middle T -> leads B A middle finish U -> leads B A start finish (T + U).
  Proof.
    intros first second goal bound Hbound last t horizon P HP. pose proof (rational_nonneg (slowdown A * U)).
    rewrite Nat.mul_add_distr_l, rational_plus, <- Qplus_assoc. apply first; [lra|now apply second|trivial].
  Qed.

  Lemma leads_weaken start finish (start' finish' : list bits -> Prop) T U : leads B A start finish T -> (T <= U)%nat ->
    (forall P, is_population B A P -> start' P -> start P) ->
      (forall P, is_population B A P -> finish P -> finish' P) ->
    leads B A start' finish' U.
  Proof.
    intros H longer before after goal bound Hbound last t horizon P [HP Hstart].
    apply (Nat.mul_le_mono_l _ _ (slowdown A)), rational_le in longer.
    apply Qle_trans with (rational (slowdown A * T) + bound); [|lra]. apply H; auto. intros u h R []. auto.
  Qed.

  Lemma leads_time start finish goal T bound initial horizon :
    sound B A -> leads B A start finish T -> (3 * T <= bound)%nat ->
    stable (generation B A) (fun P => is_population B A P /\ finish P) -> (forall P, finish P -> goal P = true) ->
    distribution_over (fun P => is_population B A P /\ start P) initial ->
    time_to B A goal initial horizon <= rational bound / (1 - crossover_rate (mates A)).
  Proof.
    intros Hsound H small stays met Hinitial. eapply Qle_trans; [|exact (slowed_down _ _ Hsound small)].
    rewrite <- (Qplus_0_r (rational _)). eapply time_within; [|exact Hinitial]. apply H; [easy|].
    apply (already_there _ stays). intros P []. auto.
  Qed.
End Phases.

Lemma sum_of_naturals {T} (g : T -> nat) L : rational (list_sum (map g L)) == sum (map (fun a => rational (g a)) L).
Proof. induction L as [|a L IH]; simpl; [|rewrite rational_plus, IH]; reflexivity. Qed.

Lemma list_sum_at_most {T} (g : T -> nat) L top :
  (forall a, In a L -> g a <= top)%nat -> (list_sum (map g L) <= length L * top)%nat.
Proof. induction L as [|a L IH]; simpl; intros H; [trivial|]. apply Nat.add_le_mono; auto. Qed.

Lemma list_sum_zero {T} (g : T -> nat) L : list_sum (map g L) = 0%nat <-> forall a, In a L -> g a = 0%nat.
Proof. rewrite <- Forall_forall. induction L as [|a L IH]; simpl; [easy|]. rewrite Forall_cons_iff, <- IH. lia. Qed.

Lemma best_gain {T} (gain : T -> nat) L :
  list_max (map gain L) = 0%nat \/ exists y, In y L /\ gain y = list_max (map gain L).
Proof.
  induction L as [|a L IH]; simpl; [auto|].
  destruct (Nat.max_spec (gain a) (list_max (map gain L))) as [[_ ->]|[_ ->]]; [|eauto].
  destruct IH as [|(y & ? & ?)]; eauto.
Qed.

(** For each target a population has some scores, of which the least counts. It has reached the target at 0. *)
Section Scores.
  Context {B : benchmark} {A : algorithm} (Hsound : sound B A) {T : Type}.
  Variables (targets : list T) (scores : T -> list bits -> list nat) (top w L : nat).

  Definition attains (target : T) (P : list bits) (v : nat) : Prop := exists u, In u (scores target P) /\ (u <= v)%nat.
  Definition all_attain (v : nat) (P : list bits) : Prop := forall target, In target targets -> attains target P v.

  Record descends : Prop := {
    scores_grow : forall target P R, incl P R -> incl (scores target P) (scores target R);
    scores_stay : forall target R c v, In target targets -> pool B A R c -> all_attain top R ->
      In v (scores target R) -> (v <= top)%nat -> attains target (selected B A R c) v;
    (** Some parent's mutation takes, in expectation, the share 1/w off a score. *)
    scores_fall : forall target P v, In target targets -> is_population B A P -> In v (scores target P) ->
      (0 < v <= top)%nat ->
      exists x gain, In x P /\
      (forall y, length y = bit_count B -> (gain y <= v)%nat /\ attains target (y :: P) (v - gain y)) /\
      rational v <= rational w * expected (mutation (mutates A) x) (fun y => rational (gain y));
    share_positive : (1 <= w)%nat;
    total_at_most : (length targets * top <= 2 ^ L)%nat }.
  Hypothesis H : descends.

  Let least (target : T) (P : list bits) : nat := fold_right Nat.min top (scores target P).
  Let potential (P : list bits) : nat := list_sum (map (fun target => least target P) targets).
  Let invariant (P : list bits) : Prop := is_population B A P /\ all_attain top P.
  Let W := (slowdown A * w)%nat.

  Lemma least_below target P : (least target P <= top)%nat /\ forall v, attains target P v -> (least target P <= v)%nat.
  Proof.
    unfold least, attains.
    induction (scores target P) as [|u l [below IH]]; simpl; [split; [trivial|now intros v (? & [] & _)]|].
    split; [lia|]. intros v (u' & [<-|Hu] & Hv); [lia|]. specialize (IH v (ex_intro _ u' (conj Hu Hv))). lia.
  Qed.

  Lemma least_attained target P : attains target P top -> In (least target P) (scores target P).
  Proof.
    intros (u & Hu & Htop). assert (below : (least target P <= u)%nat) by (apply least_below; now exists u).
    assert (least target P = top \/ In (least target P) (scores target P)) as [E|]; trivial;
      [|now replace (least target P) with u by lia].
    unfold least. clear. induction (scores target P) as [|u l IH]; simpl; [auto|].
    destruct (Nat.min_spec u (fold_right Nat.min top l)) as [[_ ->]|[_ ->]]; tauto.
  Qed.

  Lemma attains_more target P R v u : attains target P v -> incl P R -> (v <= u)%nat -> attains target R u.
  Proof. intros (s & Hs & Hv) inside Hu. exists s. split; [now apply (scores_grow H target P)|lia]. Qed.

  Lemma attains_selected target P R c v : In target targets -> all_attain top P -> incl P R -> pool B A R c ->
    attains target R v -> (v <= top)%nat -> attains target (selected B A R c) v.
  Proof.
    intros Htarget ready inside HR (u & Hu & Hv) Htop.
    apply (attains_more _ (selected B A R c) _ u); auto using incl_refl.
    apply (scores_stay H); trivial; [|lia]. intros other Hother%ready. now apply (attains_more _ P _ top).
  Qed.

  Lemma attaining_is_stable v :
    (v <= top)%nat -> stable (generation B A) (fun P => is_population B A P /\ all_attain v P).
  Proof.
    intros Hv. apply (kept_is_stable Hsound). intros P R c HP inside HR target Htarget.
    apply (attains_selected _ P); trivial; [intros other ?; apply (attains_more _ P _ v)|apply (attains_more _ P _ v)];
      auto using incl_refl.
  Qed.

  Lemma W_positive : (1 <= W)%nat.
  Proof.
    pose proof (share_positive H). destruct (slowdown_range Hsound) as (_ & Hs & _). unfold W.
    destruct (slowdown A); [change (rational 0) with 0 in Hs; lra|lia].
  Qed.

  Lemma least_drifts target t P : In target targets -> invariant P ->
    expected (generation B A t P) (fun P => rational (least target P)) <=
      (1 - 1 / rational W) * rational (least target P).
  Proof.
    intros Htarget [HP ready]. pose proof (least_attained _ _ (ready _ Htarget)) as Hv.
    pose proof (proj1 (least_below target P)) as Htop. set (v := least target P) in *.
    assert (now : attains target P v) by now exists v.
    assert (exists x gain, In x P /\
      (forall y, length y = bit_count B -> (gain y <= v)%nat /\ attains target (y :: P) (v - gain y)) /\
      rational v <= rational w * expected (mutation (mutates A) x) (fun y => rational (gain y)))
        as (x & gain & Hx & gains & share).
    { destruct (Nat.eq_0_gt_0_cases v) as [E|]; [|now apply (scores_fall H)]. exists (nth 0 P []), (fun _ => 0%nat).
      assert (Hx : In (nth 0 P []) P) by (apply nth_In; rewrite (proj1 HP); apply Hsound). split; [trivial|]. split.
      - intros y _. split; [lia|]. apply (attains_more _ P _ v); auto using incl_tl, incl_refl. lia.
      - rewrite (expected_constant _ _ _ (mutation_over _ _ ltac:(rewrite (member_length _ HP Hx); apply Hsound))), E.
        change (rational 0) with 0. lra. }
    eapply Qle_trans; [apply
      (generation_at_most Hsound t P _ (fun Q => rational v + - (1) * rational (list_max (map gain Q))) HP)|].
    - intros Q c HQ HR.
      assert ((list_max (map gain Q) <= v)%nat /\ attains target (P ++ Q) (v - list_max (map gain Q)))
        as [small attained].
      { destruct (best_gain gain Q) as [->|(y & Hy & <-)].
        - split; [lia|]. apply (attains_more _ P _ v); auto using incl_appl, incl_refl. lia.
        - destruct (gains y (member_length _ HQ Hy)) as [? better]. split; [trivial|].
          apply (attains_more _ _ _ _ _ better); auto using incl_cons, incl_appl, incl_refl, in_or_app. }
      apply (attains_selected _ P _ c), least_below, rational_le in attained; auto using incl_appl, incl_refl; [|lia].
      rewrite rational_sub in attained by trivial. lra.
    - rewrite (expected_linear _ _ _ _ _ (offspring_over Hsound P HP)).
      pose proof (best_child (mates A) (mutates A) _ P (proj1 (proj2 (is_lawful Hsound))) (has_bits Hsound) (proj2 HP)
        x gain Hx) as best.
      destruct (slowdown_range Hsound) as (Hrest & Hs & _).
      pose proof (expected_nonneg _ _ (fun Q => rational (list_max (map gain Q))) (offspring_over Hsound P HP)
        (fun _ => rational_nonneg _)) as HM.
      set (M := expected (children _ _ _) _) in *. set (G := expected (mutation _ _) _) in *.
      set (rest := 1 - crossover_rate _) in *.
      assert (G <= rational (slowdown A) * M) by (apply (Qmult_le_l _ _ rest); nra).
      assert (enough : rational v <= M * rational W)
        by (unfold W; rewrite rational_mult; pose proof (rational_nonneg w); nra).
      apply Qle_shift_div_r in enough; [|apply rational_positive, W_positive]. unfold Qdiv in *. lra.
  Qed.

  Lemma potential_drifts t P : invariant P ->
    expected (generation B A t P) (fun P => rational (potential P)) <= (1 - 1 / rational W) * rational (potential P).
  Proof.
    intros HP. unfold potential.
    rewrite (expected_ext _ _ _ (fun P => sum_of_naturals _ _)), sum_of_naturals, <- sum_scale.
    rewrite (expected_sum _ (fun target P => rational (least target P))). apply sum_le. intros. now apply least_drifts.
  Qed.

  Lemma potential_bounded P : invariant P -> (potential P <= 2 ^ L)%nat.
  Proof.
    intros _. eapply Nat.le_trans; [|apply H]. apply list_sum_at_most. intros a _. exact (proj1 (least_below a P)).
  Qed.

  Lemma potential_gone P : all_attain top P -> (potential P =? 0)%nat = true -> all_attain 0 P.
  Proof.
    intros ready gone%Nat.eqb_eq target Htarget. exists (least target P). split; [auto using least_attained|].
    now rewrite (proj1 (list_sum_zero _ _) gone target).
  Qed.

  Theorem scores_lead : leads B A (all_attain top) (all_attain 0) (w * (L + 1)).
  Proof.
    intros goal bound Hbound last t horizon P HP. pose proof (attaining_is_stable top (le_n _)) as stays.
    eapply Qle_trans; [apply (two_phases _ stays (fun P => potential P =? 0)%nat goal bound); trivial|].
    - intros u h R [[HR ready] gone]. auto using potential_gone.
    - apply Qplus_le_l. rewrite Nat.mul_assoc.
      now apply (multiplicative_drift _ stays potential W L W_positive potential_bounded potential_drifts).
  Qed.

  Theorem scores_tail goal initial j t :
    (forall P, all_attain 0 P -> goal P = true) -> distribution_over invariant initial ->
    rational (3 * (w * (L + j))) / (1 - crossover_rate (mates A)) <= rational t ->
      misses B A goal initial t <= power (1 # 2) j.
  Proof.
    intros met Hinitial late. pose proof (attaining_is_stable top (le_n _)) as stays.
    apply (Qle_trans _ _ _ (slowed_down _ _ Hsound (le_n _))), rational_le in late.
    eapply Qle_trans; [|
      apply (multiplicative_tail _ stays potential W L W_positive potential_bounded potential_drifts initial t j);
      trivial; unfold W; lia].
    apply (expected_le _ _ _ _ (always_invariant _ stays initial t Hinitial)). intros P [_ ready].
    destruct (potential P =? 0)%nat eqn:gone; [rewrite met by auto using potential_gone|destruct (goal P)]; easy.
  Qed.
End Scores.

(** Where single individuals have the scores. *)
Definition each_within {T} (targets : list T) (score : T -> bits -> nat) (v : nat) (P : list bits) : Prop :=
  forall target, In target targets -> exists x, In x P /\ (score target x <= v)%nat.

Theorem individuals_lead {B A T} (targets : list T) score top w L :
  sound B A -> (1 <= w)%nat -> (length targets * top <= 2 ^ L)%nat ->
  (forall target R c x, In target targets -> pool B A R c -> In x R -> (score target x <= top)%nat ->
     exists y, In y (selected B A R c) /\ (score target y <= score target x)%nat) ->
  (forall target x, In target targets -> length x = bit_count B -> (score target x <= top)%nat ->
     rational (score target x) <=
       rational w * expected (mutation (mutates A) x) (fun y => rational (score target x - score target y))) ->
  leads B A (each_within targets score top) (each_within targets score 0) (w * (L + 1)).
Proof.
  intros Hsound Hw HL kept falls. set (scores target := map (score target)).
  assert (same : forall target P v, attains scores target P v <-> exists x, In x P /\ (score target x <= v)%nat).
  { intros target P v. split; [intros (u & (x & <- & ?)%in_map_iff & ?); eauto|]. intros (x & ? & ?).
    exists (score target x). split; [now apply in_map|trivial]. }
  eapply leads_weaken; [apply (scores_lead Hsound targets scores top w L)|trivial|..];
    try (intros P _ HP target Htarget; now apply same, HP).
  split; trivial.
  - intros target P R. apply incl_map.
  - intros target R c v Htarget HR _ (x & <- & Hx)%in_map_iff Htop. apply same. auto.
  - intros target P v Htarget HP (x & <- & Hx)%in_map_iff [_ Htop].
    exists x, (fun y => score target x - score target y)%nat.
    split; [trivial|]. split; [|apply falls; trivial; now apply (member_length _ HP)]. intros y _. split; [lia|].
    apply same.
    destruct (Nat.le_ge_cases (score target x) (score target y)); [exists x|exists y]; (split; [simpl; auto|lia]).
Qed.

(** The setting of the theorems on covering a front. *)
Record keeps_values (B : benchmark) (A : algorithm) : Prop := {
  is_sound : sound B A;
  is_bitwise : mutates A = Bitwise;
  is_wide : at_least_the_width B (population_size A) }.
Arguments is_sound {B A}.
Arguments is_bitwise {B A}.
Arguments is_wide {B A}.

(** Scores that weak dominance never raises, and of which a mutation pulls the share 1/w. *)
Theorem pulled_to_targets {B A T} (targets : list T) score top w L :
  keeps_values B A -> (1 <= w)%nat -> (length targets * top <= 2 ^ L)%nat ->
  (forall target x y, In target targets -> length x = bit_count B -> length y = bit_count B ->
    (score target x <= top)%nat ->
     as_good B y x -> (score target y <= score target x)%nat) ->
  (forall target x, In target targets -> length x = bit_count B -> (score target x <= top)%nat ->
     pulls (bit_count B) x (fun y => score target x - score target y)%nat w (score target x)) ->
  leads B A (each_within targets score top) (each_within targets score 0) (3 * w * (L + 1)).
Proof.
  intros [Hsound bitwise wide] Hw HL monotone pulled. apply individuals_lead; trivial; [lia| |].
  - intros target R c x Htarget HR Hx Htop. destruct (selected_keeps HR x Hsound wide Hx) as (y & Hy & good).
    exists y. split; [trivial|]. apply monotone; trivial; apply (pool_strings HR); [|apply (selected_from HR)]; trivial.
  - intros target x Htarget Hx Htop. rewrite bitwise.
    apply (pulls_mutation _ (has_bits Hsound)); auto using Nat.sub_diag.
Qed.

Theorem covered_by_phases B (enough : nat -> Prop) T bound : (1 <= bit_count B)%nat -> (1 <= objective_count B)%nat ->
  (forall N, enough N -> at_least_the_width B N) ->
  (forall A, keeps_values B A -> leads B A (fun P => exists x, In x P) (covered B) T) -> (3 * T <= bound)%nat ->
  covered_within B enough bound.
Proof.
  intros Hn Hm wide phases small A initial horizon Hlawful bitwise HN%wide Hinitial.
  assert (Hsound : sound B A) by now split.
  apply (leads_time _ _ _ T _ _ _ Hsound (phases A ltac:(now split))); auto using covered_is_stable;
    [apply covers_front_iff|].
  apply (over_weaken _ _ _ Hinitial). intros P HP. split; [trivial|]. exists (nth 0 P []). apply nth_In.
  rewrite (proj1 HP). apply Hlawful.
Qed.
