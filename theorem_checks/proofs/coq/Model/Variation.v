(** Bit strings, and the ways to make offspring from them (Algorithm 1, line 3). *)

From TCD Require Export Model.Chance.

Notation bits := (list bool).
Definition ones (x : bits) : nat := length (filter (fun bit => bit) x).

(** All lists of this length over these letters. *)
Fixpoint words {A} (letters : list A) (k : nat) : list (list A) :=
  match k with O => [[]] | S k => flat_map (fun a => map (cons a) (words letters k)) letters end.

Definition flips (rate : Q) (x : bits) : distribution bits :=
  independently (map (fun bit => [(rate, negb bit); (1 - rate, bit)]) x).

(** The strings that differ from x in one bit. *)
Fixpoint neighbours (x : bits) : list bits :=
  match x with [] => [] | a :: x => (negb a :: x) :: map (cons a) (neighbours x) end.

(** Bit-wise mutation flips each of the n bits with probability 1/n. One-bit mutation flips one, chosen uniformly. *)
Inductive mutator := Bitwise | OneBit.
Definition mutation (how : mutator) (x : bits) : distribution bits :=
  match how with Bitwise => flips (1 / rational (length x)) x | OneBit => uniform (neighbours x) end.

(** Uniform crossover. *)
Definition crossover (x y : bits) : distribution bits :=
  independently (map (fun '(a, b) => uniform [a; b]) (combine x y)).

(** Fair selection mutates each parent once. Under random selection a child comes, at the crossover rate, from two
    uniformly drawn parents, and otherwise from the mutation of one. *)
Inductive mating := Fair | Random (rate : Q).
Definition crossover_rate (mates : mating) : Q := match mates with Fair => 0 | Random rate => rate end.

Inductive origin := Mutant (row : nat) | Cross (row other : nat).
Definition origin_of (mates : mating) (N child : nat) : distribution origin :=
  match mates with
  | Fair => surely (Mutant child)
  | Random rate =>
      draw crosses from coin rate in
      draw row from uniform (seq 0 N) in
      if crosses then draw other from uniform (seq 0 N) in surely (Cross row other) else surely (Mutant row)
  end.
Definition is_mutant_of (row : nat) (o : origin) : bool := match o with Mutant r => (r =? row)%nat | _ => false end.

Definition born (how : mutator) (P : list bits) (o : origin) : distribution bits :=
  match o with
  | Mutant row => mutation how (nth row P [])
  | Cross row other => crossover (nth row P []) (nth other P [])
  end.
Definition children (mates : mating) (how : mutator) (P : list bits) : distribution (list bits) :=
  independently (map (fun child => bind (origin_of mates (length P) child) (born how P)) (seq 0 (length P))).

(** Line 1. *)
Definition random_start (n N : nat) : distribution (list bits) :=
  independently (repeat (independently (repeat (uniform [false; true]) n)) N).
