(** Drift and tail bounds, for any process whose steps are finite distributions. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Chance Proofs.Basics Proofs.Expectation Proofs.Powers.

Section Drift.
  Context {A : Type} (kernel : nat -> A -> distribution A).
  Implicit Types (goal : A -> bool) (invariant : A -> Prop).

  Definition stable invariant : Prop := forall t a, invariant a -> distribution_over invariant (kernel t a).

  (** From a at time t, the expected number of the next [horizon] states that miss the goal. *)
  Fixpoint waiting goal (t horizon : nat) (a : A) : Q :=
    match horizon with
    | O => 0
    | S horizon => (if goal a then 0 else 1) + expected (kernel t a) (waiting goal (S t) horizon)
    end.
  Definition within (start : A -> Prop) goal (bound : Q) : Prop :=
    forall t horizon a, start a -> waiting goal t horizon a <= bound.

  Lemma waiting_from goal initial horizon : forall t,
    sum (map (fun u => probability (evolve kernel initial u) (fun a => negb (goal a))) (seq t horizon)) ==
    expected (evolve kernel initial t) (waiting goal t horizon).
  Proof.
    induction horizon as [|horizon IH]; intros t; simpl.
    - symmetry. apply (expected_sum _ (fun (_ : nat) _ => 0) []).
    - rewrite IH. simpl. unfold probability. rewrite expected_bind, <- expected_plus.
      apply expected_ext. intros a. now destruct (goal a).
  Qed.

  Context {invariant : A -> Prop} (preserved : stable invariant).

  Lemma always_invariant initial t :
    distribution_over invariant initial -> distribution_over invariant (evolve kernel initial t).
  Proof. intros H. induction t as [|t IH]; [trivial|]. apply (bind_over invariant); auto. Qed.

  Lemma waiting_nonneg goal horizon : forall t a, invariant a -> 0 <= waiting goal t horizon a.
  Proof.
    induction horizon as [|horizon IH]; intros t a Ha; simpl; [lra|].
    pose proof (expected_at_least _ _ _ 0 (preserved t a Ha) (IH (S t))). destruct (goal a); lra.
  Qed.

  (** In expectation, the potential falls by at least 1 outside the goal and does not rise inside it. *)
  Theorem additive_drift goal (potential : A -> Q) : (forall a, invariant a -> 0 <= potential a) ->
    (forall t a, invariant a -> expected (kernel t a) potential <= potential a - if goal a then 0 else 1) ->
    forall horizon t a, invariant a -> waiting goal t horizon a <= potential a.
  Proof.
    intros nonnegative drift. induction horizon as [|horizon IH]; intros t a Ha; simpl; [auto|].
    pose proof (expected_le _ _ _ _ (preserved t a Ha) (IH (S t))). specialize (drift t a Ha). lra.
  Qed.

  Lemma already_there goal : (forall a, invariant a -> goal a = true) -> within invariant goal 0.
  Proof.
    intros met t horizon. apply (additive_drift goal (fun _ => 0)); [easy|].
    intros u a Ha. now rewrite (expected_constant _ _ _ (preserved u a Ha)), met.
  Qed.

  (** The times of two phases add up. *)
  Theorem two_phases first goal bound : 0 <= bound -> within (fun a => invariant a /\ first a = true) goal bound ->
    forall horizon t a, invariant a -> waiting goal t horizon a <= waiting first t horizon a + bound.
  Proof.
    intros Hbound second. induction horizon as [|horizon IH]; intros t a Ha; [simpl; lra|].
    destruct (first a) eqn:reached.
    - pose proof (second t (S horizon) a (conj Ha reached)). pose proof (waiting_nonneg first (S horizon) t a Ha). lra.
    - pose proof (expected_le _ _ _ _ (preserved t a Ha) (IH (S t))) as H. simpl. rewrite reached.
      rewrite expected_plus, (expected_constant _ _ bound (preserved t a Ha)) in H. destruct (goal a); lra.
  Qed.

  (** A potential that loses at most [step] in expectation has lost at most t times that at time t. *)
  Theorem slow_descent (potential : A -> Q) step initial t : distribution_over invariant initial ->
    (forall t a, invariant a -> potential a - step <= expected (kernel t a) potential) ->
    expected initial potential - rational t * step <= expected (evolve kernel initial t) potential.
  Proof.
    intros Hinitial drift. induction t as [|t IH]; simpl evolve; [change (rational 0) with 0; lra|].
    pose proof (always_invariant initial t Hinitial) as now. pose proof (expected_le _ _ _ _ now (drift t)) as H.
    unfold Qminus in H. rewrite expected_plus, (expected_constant _ _ (- step) now) in H.
    rewrite expected_bind, rational_S. lra.
  Qed.

  (** A whole number of at most 2^L that loses the share 1/w of itself in expectation. *)
  Variables (potential : A -> nat) (w L : nat).
  Let V (a : A) : Q := rational (potential a).
  Let factor := 1 - 1 / rational w.
  Let gone (a : A) : bool := (potential a =? 0)%nat.
  Hypotheses (Hw : (1 <= w)%nat) (bounded : forall a, invariant a -> (potential a <= 2 ^ L)%nat).
  Hypothesis drift : forall t a, invariant a -> expected (kernel t a) V <= factor * V a.

  Lemma factor_range : 0 <= factor <= 1.
  Proof. pose proof (reciprocal_range w). unfold factor. lra. Qed.

  Lemma missing_below a : (if gone a then 0 else 1) <= V a.
  Proof. unfold gone. destruct (Nat.eqb_spec (potential a) 0); [apply rational_nonneg|apply (rational_le 1); lia]. Qed.

  Lemma waiting_after K : forall horizon t a, invariant a ->
    waiting gone t horizon a <= rational K + rational w * power factor K * V a.
  Proof.
    pose proof (rational_nonneg w). induction K as [|K IH].
    - apply additive_drift.
      + intros a _. pose proof (rational_nonneg (potential a)). simpl. unfold V. change (rational 0) with 0. nra.
      + intros t a Ha. rewrite (expected_linear _ _ _ _ _ (preserved t a Ha)). simpl power.
        pose proof (drift t a Ha). pose proof (missing_below a).
        assert (rational w * factor * V a == (rational w - 1) * V a).
        { pose proof (rational_positive w Hw). unfold factor. field. lra. }
        nra.
    - pose proof (power_nonneg _ K (proj1 factor_range)). assert (0 <= rational w * power factor K) by nra.
      intros [|horizon] t a Ha; simpl waiting; simpl power; rewrite rational_S.
      + pose proof (rational_nonneg K). pose proof factor_range.
        assert (0 <= rational w * power factor K * factor * V a)
          by (repeat apply Qmult_le_0_compat; try apply rational_nonneg; lra).
        lra.
      + pose proof (expected_le _ _ _ _ (preserved t a Ha) (IH horizon (S t))) as next.
        rewrite (expected_linear _ _ _ _ _ (preserved t a Ha)) in next. pose proof (drift t a Ha).
        destruct (gone a); nra.
  Qed.

  Lemma shrunk a t j : invariant a -> ((L + j) * w <= t)%nat -> power factor t * V a <= power (1 # 2) j.
  Proof.
    intros Ha%bounded%rational_le Ht. pose proof (power_falls _ _ _ factor_range Ht).
    pose proof (halving w (L + j) Hw) as half. rewrite power_plus in half. fold factor in half. fold (V a) in Ha.
    pose proof (power_nonneg _ t (proj1 factor_range)). pose proof (rational_nonneg (2 ^ L)).
    apply Qle_trans with (power (1 # 2) L * power (1 # 2) j * rational (2 ^ L)); [nra|].
    rewrite Qmult_comm, Qmult_assoc, halves. lra.
  Qed.

  Theorem multiplicative_drift : within invariant gone (rational (w * (L + 1))).
  Proof.
    intros t horizon a Ha. apply (Qle_trans _ _ _ (waiting_after (L * w) horizon t a Ha)).
    pose proof (shrunk a (L * w) 0 Ha ltac:(lia)) as H. simpl in H. pose proof (rational_nonneg w).
    rewrite !rational_mult, rational_plus. change (rational 1) with 1. nra.
  Qed.

  Theorem multiplicative_tail initial t j : distribution_over invariant initial -> ((L + j) * w <= t)%nat ->
    probability (evolve kernel initial t) (fun a => negb (gone a)) <= power (1 # 2) j.
  Proof.
    intros Hinitial Ht. pose proof (fun u => always_invariant initial u Hinitial) as always.
    assert (falls : forall u, expected (evolve kernel initial u) V <= power factor u * expected initial V).
    { induction u as [|u IH]; simpl; [lra|]. rewrite expected_bind.
      apply (Qle_trans _ _ _ (expected_le _ _ _ _ (always u) (drift u))). rewrite expected_scale.
      pose proof factor_range. nra. }
    apply Qle_trans with (expected (evolve kernel initial t) V).
    - apply (expected_le _ _ _ _ (always t)). intros a _. pose proof (missing_below a). now destruct (gone a).
    - apply (Qle_trans _ _ _ (falls t)). rewrite <- expected_scale. apply (expected_at_most _ _ _ _ Hinitial).
      intros a Ha. now apply shrunk.
  Qed.
End Drift.
