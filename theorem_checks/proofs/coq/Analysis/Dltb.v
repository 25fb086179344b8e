(** DLTB: as on LOTZ, but two bits at a time. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Powers Proofs.Generation Proofs.Descent Proofs.TwoEnds.

Local Open Scope nat_scope.

Lemma dlb_range : forall y, 2 * lead 2 y <= dlb y <= 2 * lead 2 y + 1 /\ dlb y <= length y.
Proof.
  fix IH 1. intros [|[|] [|[|] y]]; try (cbn; lia). specialize (IH y). unfold lead in *. cbn [leading_ones dlb length].
  change (S (S (leading_ones y))) with (1 * 2 + leading_ones y). rewrite Nat.div_add_l; lia.
Qed.

Lemma dlb_after_ones j y : dlb (repeat true (2 * j) ++ y) = 2 * j + dlb y.
Proof.
  induction j as [|j IH]; [trivial|]. replace (2 * S j) with (S (S (2 * j))) by lia. cbn [repeat app dlb]. lia.
Qed.

Theorem theorem_10_holds : theorem_10.
Proof.
  intros pairs Hpairs n. eapply covered_by_phases; [simpl; lia|simpl; lia| |apply (two_ends_lead 2 pairs 1 dlb)|].
  - intros N. apply width_by_first. intros y. apply dlb_range.
  - lia.
  - intros x y. pose proof (dlb_range x). pose proof (dlb_range y). lia.
  - intros y j i Hy Hj. rewrite dlb_after_ones. pose proof (dlb_range y). destruct i as [|i]; [lia|].
    replace (2 * S i) with (S (S (2 * i))) by lia. cbn [repeat dlb]. lia.
  - fold n. assert (Hn : 1 <= n) by lia. pose proof (lg_range n Hn). change (lg 1) with 1. clearbody n.
    rewrite Nat.mul_1_l, (Nat.pow_succ_r' n 2). generalize (n ^ 2). nia.
Qed.
