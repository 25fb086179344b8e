(** The values of OneMinMax are n + 1 vectors, none of which dominates another. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Guards Proofs.Basics.

Local Open Scope nat_scope.

Lemma omm_value_injective n j k : omm_value n j = omm_value n k -> j = k.
Proof. intros [= _ H]. lia. Qed.

Lemma omm_weakly_dominates n j k :
  j <= n -> k <= n -> weakly_dominates 2 (omm_value n j) (omm_value n k) = true -> j = k.
Proof.
  intros Hj Hk. rewrite weakly_dominates_iff. intros H.
  assert (n - k <= n - j) by (apply rational_le, (H 0); lia).
  assert (k <= j) by (apply rational_le, (H 1); lia). lia.
Qed.

Lemma omm_never_dominates n v w : omm n v -> omm n w -> strictly_dominates 2 w v = false.
Proof.
  intros (j & Hj & ->) (k & Hk & ->). apply not_true_iff_false. rewrite strictly_dominates_iff.
  intros [->%omm_weakly_dominates H]; auto using weakly_dominates_refl.
Qed.

Lemma incomparable_NoDup m vectors : ForallOrdPairs (incomparable m) vectors -> NoDup vectors.
Proof.
  induction 1 as [|v vectors Hv _ IH]; constructor; [|assumption]. rewrite Forall_forall in Hv.
  intros [H _]%Hv. now rewrite weakly_dominates_refl in H.
Qed.

Theorem omm_is_one_front_holds : omm_is_one_front.
Proof.
  intros n. split; [|intros v Hv w; now apply omm_never_dominates].
  intros vectors Hvalues Hdistinct%incomparable_NoDup.
  rewrite <- (seq_length (n + 1) 0), <- (map_length (omm_value n)). apply NoDup_incl_length; [assumption|].
  rewrite Forall_forall in Hvalues. intros v (k & Hk & ->)%Hvalues. apply in_map, in_seq0. lia.
Qed.

Lemma omm_is_front n R : Forall (omm n) R -> is_front 2 R (rows R).
Proof. rewrite Forall_forall. intros H x y Hx Hy. apply (omm_never_dominates n); apply H, in_population; eauto. Qed.
