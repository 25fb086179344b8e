(** COCZ. The ones of the first half count for every objective, and the second half has count blocks of b bits. *)

From TCD Require Export Benchmarks.Blocks.

Definition cocz (count b : nat) : benchmark :=
  {| bit_count := 2 * count * b; objective_count := 2 * count;
     fitness x :=
       let shared := ones (firstn (count * b) x) in
       let block y := (shared + ones y, shared + (b - ones y))%nat in
       as_vector (map block (blocks count b (skipn (count * b) x))) |}.
