(** Lemma 11: what a sequential removal does on OneMinMax, and that the extremes stay. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Claims.
From TCD Require Import Proofs.Basics Proofs.Survival Proofs.OneMinMaxFacts Proofs.Lemma11General Proofs.Gaps.

(** The setting of one step. *)
Record omm_step (n : nat) (R : list vector) (N : nat) (c : choices) : Prop := {
  step_size : (2 <= N <= length R)%nat;
  step_values : Forall (omm n) R;
  step_choices : admissible 2 R c;
  step_extremes : has_extremes n R }.

(** From P to P', no value but that with k ones is lost. It stays too, or it lies in a gap whose span is within q. *)
Definition loses_at_most (n k : nat) (q : Q) (P P' : list vector) : Prop :=
  (forall i, In (omm_value n i) P -> i <> k -> In (omm_value n i) P') /\
  (In (omm_value n k) P' \/
   exists j l, (j < k < l)%nat /\ (l <= n)%nat /\ In (omm_value n j) P /\ In (omm_value n l) P /\ span n (l - j) <= q).

Section Step.
  Context {n : nat} {R : list vector} {N : nat} {c : choices}.
  Hypothesis Hstep : omm_step n R N c.
  Let Hc := step_choices _ _ _ _ Hstep.
  Local Notation stage := (stage tcd Sequential 2 R N c).
  Local Notation goes := (goes tcd Sequential 2 R N c).
  Local Notation values := (map (value R)).

  Lemma rows_on_omm x : In x (rows R) -> omm n (value R x).
  Proof. intros Hx. apply (proj1 (Forall_forall _ R)); [apply Hstep | apply in_population; eauto]. Qed.

  Lemma stage_on_omm F : stage F -> Forall (omm n) (values F).
  Proof. intros HF. apply Forall_map, Forall_forall. intros x Hx. now apply rows_on_omm, (stage_rows HF). Qed.

  Lemma all_critical : earlier 2 R N = [] /\ critical 2 R N = rows R.
  Proof. apply one_front_is_critical; [apply (omm_is_front n)|]; apply Hstep. Qed.

  Lemma all_room : (N - length (earlier 2 R N) = N)%nat.
  Proof. rewrite (proj1 all_critical). apply Nat.sub_0_r. Qed.

  Lemma first_values : values (critical 2 R N) = R.
  Proof. rewrite (proj2 all_critical). apply values_of_rows. Qed.

  (** What holds of the values at every stage holds of the next population. *)
  Lemma next_is_a_stage : exists F, stage F /\ next_population tcd Sequential 2 R N c = values F.
  Proof.
    eexists. split; [apply last_stage_is_stage, Hc|].
    unfold next_population. now rewrite survivors_eq, (proj1 all_critical).
  Qed.

  Lemma removal_effect F x d : stage F -> has_extremes n (values F) -> goes F x d ->
    exists k q, d = Finite q /\ q <= 4 / rational (N - 1) /\ In (omm_value n k) (values F) /\
                loses_at_most n k q (values F) (values (drop x F)).
  Proof.
    intros HF Hextremes Hgoes. pose proof (goes_present Hgoes) as Hx.
    assert (Hsmall : at_most d (Finite (4 / rational (N - 1))) = true).
    { rewrite <- all_room. apply (only_small_go Sequential R N c Hc) with F x; auto. rewrite all_room. apply Hstep. }
    destruct d as [q|]; [|discriminate]. destruct (rows_on_omm x (stage_rows HF x Hx)) as (k & Hk & Ex).
    exists k, q. repeat split.
    - now apply at_most_finite.
    - rewrite <- Ex. now apply in_map.
    - intros i (y & Ey & Hy)%in_map_iff Hne. rewrite <- Ey. apply in_map, in_drop. split; [assumption|].
      intros ->. apply Hne, (omm_value_injective n). congruence.
    - apply (copy_or_gap (stage_legal Hc HF) (stage_on_omm F HF) Hextremes x k q Hx Ex Hk), (goes_distance Hgoes).
  Qed.

  Lemma stage_has_extremes F : stage F -> has_extremes n (values F).
  Proof.
    induction 1 as [|F x d HF IH _ Hgoes]; [rewrite first_values; apply Hstep|].
    destruct (removal_effect F x d HF IH Hgoes) as (k & q & _ & _ & _ & Hothers & Hk). destruct IH as [H0 Hn].
    destruct Hk as [Hk|(j & l & ? & ? & _)]; [|split; apply Hothers; auto; lia].
    split; [destruct (Nat.eq_dec 0 k) as [<-|] | destruct (Nat.eq_dec n k) as [<-|]]; auto.
  Qed.

  Lemma step_keeps_extremes : has_extremes n (next_population tcd Sequential 2 R N c).
  Proof. destruct next_is_a_stage as (F & HF & ->). now apply stage_has_extremes. Qed.
End Step.

Lemma extremes_app n P offspring : has_extremes n P -> has_extremes n (P ++ offspring).
Proof. intros [? ?]. split; apply in_or_app; now left. Qed.

Lemma generation_on_omm n r t : sequential_on_omm n r -> has_extremes n (combined r t) ->
  omm_step n (combined r t) (size r) (ties r t) /\
  parents r (S t) = next_population tcd Sequential 2 (combined r t) (size r) (ties r t).
Proof.
  intros (_ & HN & Em & Ehow & Hr) Hextremes. pose proof (combined_length _ r t Hr).
  destruct Hr as (_ & _ & _ & Hrun). destruct (Hrun t). simpl. rewrite Em, Ehow in *. split; [split|]; auto.
Qed.

Theorem lemma_11_holds : lemma_11.
Proof.
  intros n r t0 Hr Hstart t Ht.
  assert (Hextremes : has_extremes n (parents r t)).
  { induction Ht as [|t _ IH]; [assumption|].
    destruct (generation_on_omm n r t Hr) as [Hstep ->]; [now apply extremes_app | now apply step_keeps_extremes]. }
  split; [assumption|]. destruct (generation_on_omm n r t Hr) as [Hstep _]; [now apply extremes_app|].
  rewrite <- (all_room Hstep) at 1. apply lemma_11_general_holds; rewrite ?(all_room Hstep); apply Hstep.
Qed.
