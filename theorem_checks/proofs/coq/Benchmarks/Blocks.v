(** Benchmarks with m = 2 count objectives: the string is cut into count blocks of b bits, and each gives two. *)

From TCD Require Export Model.Process.

Fixpoint blocks (count b : nat) (x : bits) : list bits :=
  match count with O => [] | S count => firstn b x :: blocks count b (skipn b x) end.

Definition as_vector (pairs : list (nat * nat)) : vector := flat_map (fun '(u, v) => [rational u; rational v]) pairs.

Definition blockwise (block : bits -> nat * nat) (count b : nat) : benchmark :=
  {| bit_count := count * b; objective_count := 2 * count; fitness x := as_vector (map block (blocks count b x)) |}.
