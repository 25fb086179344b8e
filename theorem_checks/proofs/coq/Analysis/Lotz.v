(** LOTZ: each block grows its leading ones and its trailing zeros, one bit at a time. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Powers Proofs.Generation Proofs.Descent Proofs.TwoEnds.

Local Open Scope nat_scope.

Lemma lotz_lead count b A : keeps_values (lotz count b) A ->
  leads (lotz count b) A (fun P => exists x,
    In x P) (covered (lotz count b)) (6 * (count * b) * (lg b * count + lg count + b + 1)).
Proof.
  pose proof (two_ends_lead 1 b count leading_ones (le_n _)) as H. rewrite Nat.mul_1_l, Nat.pow_1_r in H.
  apply H; unfold lead.
  - intros x y. now rewrite !Nat.div_1_r.
  - intros y j i _. rewrite Nat.div_1_r, (proj2 (leading_ones_app _ _)), leading_ones_repeat. lia.
Qed.

Theorem theorem_5_repaired_holds : theorem_5_repaired.
Proof.
  intros count b Hcount Hb B n m. assert (Hn : count <= n) by (unfold n; nia).
  eapply covered_by_phases; [simpl; nia|simpl; lia|trivial|apply lotz_lead|]. fold n. unfold m.
  pose proof (lg_le _ _ Hn). pose proof (lg_range b Hb). assert (1 <= lg b * count) by nia. clearbody n. nia.
Qed.

Theorem theorem_8_holds : theorem_8.
Proof.
  intros n Hn. eapply covered_by_phases; [simpl; lia|simpl; lia| |apply lotz_lead|].
  - intros N. apply width_by_first. intros y. apply (leading_ones_app y []).
  - pose proof (lg_range n Hn). change (lg 1) with 1. rewrite Nat.pow_2_r. nia.
Qed.
