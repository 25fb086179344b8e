(** NSGA-II with tCD as a random process, on any function of bit strings. *)

From TCD Require Export Model.Selection Model.Variation.

(** A function from n bits to m objectives. *)
Record benchmark := { bit_count : nat; objective_count : nat; fitness : bits -> vector }.

(** Ties are broken at random in any way, which may depend on the generation and on R_t. *)
Record algorithm := {
  population_size : nat; mates : mating; mutates : mutator; removes : removal;
  tie_breaking : nat -> list bits -> distribution choices }.

Section Process.
  Variables (B : benchmark) (A : algorithm).
  Local Notation n := (bit_count B).
  Local Notation m := (objective_count B).
  Local Notation N := (population_size A).

  Definition lawful : Prop :=
    (1 <= N)%nat /\ 0 <= crossover_rate (mates A) < 1 /\
    forall t R, distribution_over (admissible m (map (fitness B) R)) (tie_breaking A t R).

  Definition selected (R : list bits) (c : choices) : list bits :=
    map (fun row => nth row R []) (survivors tcd (removes A) m (map (fitness B) R) N c).

  Definition generation (t : nat) (P : list bits) : distribution (list bits) :=
    draw offspring from children (mates A) (mutates A) P in
    draw c from tie_breaking A t (P ++ offspring) in
    surely (selected (P ++ offspring) c).

  Definition is_population (P : list bits) : Prop := length P = N /\ Forall (fun x => length x = n) P.

  (** The probability that P_t misses the goal, given the distribution of P_0. *)
  Definition misses (goal : list bits -> bool) (initial : distribution (list bits)) (t : nat) : Q :=
    probability (evolve generation initial t) (fun P => negb (goal P)).

  (** The expected number of generations before T that miss the goal. As T grows, this counts all of them, and so at
      least all those before the first that meets it. *)
  Definition time_to (goal : list bits -> bool) (initial : distribution (list bits)) (T : nat) : Q :=
    sum (map (misses goal initial) (seq 0 T)).

  Definition values_of : problem := fun v => exists x, length x = n /\ v = fitness B x.

  (** Each string is weakly dominated by a member. That is so just if the members have every Pareto value. *)
  Definition covers_front (P : list bits) : bool :=
    forallb (fun x => existsb (fun y => weakly_dominates m (fitness B y) (fitness B x)) P) (words [false; true] n).
End Process.

(** With any population size that is [enough], either selection, any ties, fair or random parents, bit-wise mutation
    and any crossover rate p < 1, covering the front from any start takes at most bound / (1 - p) generations in
    expectation. *)
Definition covered_within (B : benchmark) (enough : nat -> Prop) (bound : nat) : Prop :=
  forall A initial T, lawful B A -> mutates A = Bitwise -> enough (population_size A) ->
  distribution_over (is_population B A) initial ->
  time_to B A (covers_front B) initial T <= rational bound / (1 - crossover_rate (mates A)).

Definition at_least_the_width (B : benchmark) : nat -> Prop := width_at_most (objective_count B) (values_of B).
