(** OneMinMax counts the zeros and the ones of each block. *)

From TCD Require Export Benchmarks.Blocks.

Definition oneminmax : nat -> nat -> benchmark := blockwise (fun y => (length y - ones y, ones y))%nat.

(** For two objectives: each step from i to i + 1 ones lies between two members that are at most L ones apart. So both
    extremes are there, and the maximal empty interval is at most L. *)
Definition spread (n : nat) (L : Q) (P : list bits) : bool :=
  let spans i '(x, y) := (ones x <=? i)%nat && (i <? ones y)%nat && Qle_bool (rational (ones y - ones x)) L in
  forallb (fun i => existsb (spans i) (list_prod P P)) (seq 0 n).
