(** LOTZ counts the leading ones and the trailing zeros of each block. *)

From TCD Require Export Benchmarks.Blocks.

Fixpoint leading_ones (y : bits) : nat := match y with true :: y => S (leading_ones y) | _ => O end.

(** Complemented and reversed, so that trailing zeros become leading ones. *)
Definition mirrored (y : bits) : bits := rev (map negb y).

Definition lotz : nat -> nat -> benchmark := blockwise (fun y => (leading_ones y, leading_ones (mirrored y))).
