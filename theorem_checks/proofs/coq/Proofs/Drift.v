(** The additive drift theorem, for any process whose steps are finite distributions. *)

From Coq Require Import Lqa.
From TCD Require Import Model.Chance Proofs.Expectation.

Section Drift.
  (** [state t] is the distribution at time t, and [kernel t] leads from it to the next. *)
  Context {A : Type}.
  Variables (kernel : nat -> A -> distribution A) (state : nat -> distribution A) (invariant : A -> Prop).
  Hypothesis steps : forall t, state (S t) = bind (state t) (kernel t).
  Hypothesis initially : distribution_over invariant (state 0%nat).
  Hypothesis preserved : forall t a, invariant a -> distribution_over invariant (kernel t a).

  Lemma always_invariant t : distribution_over invariant (state t).
  Proof. induction t as [|t IH]; [trivial|]. rewrite steps. apply (bind_over invariant); auto. Qed.

  (** In expectation, the potential falls by at least 1 outside the goal and does not rise inside it. *)
  Variables (goal : A -> bool) (potential : A -> Q).
  Hypothesis nonnegative : forall a, invariant a -> 0 <= potential a.
  Hypothesis drift : forall t a, invariant a ->
    expected (kernel t a) potential <= potential a - if goal a then 0 else 1.

  Let not_yet (t : nat) : Q := probability (state t) (fun a => negb (goal a)).

  Lemma expected_potential_falls t : not_yet t + expected (state (S t)) potential <= expected (state t) potential.
  Proof.
    unfold not_yet, probability. rewrite steps, expected_bind, <- expected_plus.
    apply (expected_le _ _ _ _ (always_invariant t)). intros a Ha.
    pose proof (drift t a Ha). destruct (goal a); simpl; lra.
  Qed.

  (** The expected number of times before T at which the goal is not met is at most the expected first potential. *)
  Theorem additive_drift T : sum (map not_yet (seq 0 T)) <= expected (state 0%nat) potential.
  Proof.
    generalize 0%nat. induction T as [|T IH]; intros t; simpl.
    - apply (expected_at_least _ _ _ _ (always_invariant t) nonnegative).
    - pose proof (IH (S t)). pose proof (expected_potential_falls t). lra.
  Qed.
End Drift.
