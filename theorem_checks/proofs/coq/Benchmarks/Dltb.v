(** DLTB, with two objectives. *)

From TCD Require Export Benchmarks.Lotz.

(** DeceptiveLeadingBlocks gives 2 for each leading pair 11, and 1 if the pair after them is 00. *)
Fixpoint dlb (x : bits) : nat :=
  match x with true :: true :: x => 2 + dlb x | false :: false :: _ => 1 | _ => 0 end.

Definition dltb (n : nat) : benchmark := blockwise (fun x => (dlb x, dlb (mirrored x))) 1 n.
