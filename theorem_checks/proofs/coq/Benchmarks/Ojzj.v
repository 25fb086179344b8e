(** OneJumpZeroJump with gap k. *)

From TCD Require Export Benchmarks.Blocks.

Definition jump (k b u : nat) : nat := if ((u <=? b - k) || (u =? b))%nat then k + u else b - u.

Definition ojzj (k count b : nat) : benchmark :=
  blockwise (fun y => (jump k b (ones y), jump k b (b - ones y))) count b.
