(** Bit-wise mutation and crossover draw each bit by itself. That lets them be compared on long strings too. *)

From TCD Require Import Model.Variation.

Definition mutation_laws (x : bits) : list (distribution bool) :=
  let rate := 1 / rational (length x) in map (fun bit => [(rate, negb bit); (1 - rate, bit)]) x.
Definition crossover_laws (x y : bits) : list (distribution bool) := map (fun '(a, b) => uniform [a; b]) (combine x y).

Lemma these_are_the_laws x y :
  mutation Bitwise x = independently (mutation_laws x) /\ crossover x y = independently (crossover_laws x y).
Proof. now split. Qed.
