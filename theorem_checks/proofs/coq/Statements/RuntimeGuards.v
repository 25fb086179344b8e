(** The runtime theorems are not true for an empty reason. *)

From TCD Require Export Statements.Runtime Model.OneMinMax.

Local Open Scope nat_scope.

(** Uniform removal is a lawful way to break ties, with any operators. Then every P_t from the random start has a
    proper distribution, so no probability leaks away. *)
Definition process_exists : Prop :=
  forall B, 1 <= bit_count B -> 1 <= objective_count B ->
  (exists sorts, legal_sorting B sorts) /\
  (forall N mates mutates how sorts, 1 <= N -> (0 <= crossover_rate mates < 1)%Q -> legal_sorting B sorts ->
     lawful B (Build_algorithm N mates mutates how (tie_breaking (plain_nsga2 N how sorts)))) /\
  forall A t, lawful B A ->
    distribution_over (is_population B A) (evolve (generation B A) (random_start (bit_count B) (population_size A)) t).

(** To cover the front is to have every Pareto value. *)
Definition covering_is_the_front : Prop :=
  forall B P, let m := objective_count B in Forall (fun y => length y = bit_count B) P ->
  covers_front B P = true <->
  forall v, values_of B v -> pareto_optimal m (values_of B) v -> exists y, In y P /\ same m (fitness B y) v = true.

(** With N at least the width, a covered front stays covered. So [time_to] counts just the generations before the
    first that covers it, which the lower bound needs. The widths of its two benchmarks are at most n + 1. *)
Definition covering_stays : Prop :=
  (forall B A t P, 1 <= bit_count B -> 1 <= objective_count B -> lawful B A ->
     at_least_the_width B (population_size A) -> is_population B A P -> covers_front B P = true ->
     distribution_over (fun next => covers_front B next = true) (generation B A t P)) /\
  forall n, 2 <= n -> at_least_the_width (oneminmax 1 n) (n + 1) /\ at_least_the_width (ojzj 1 1 n) (n + 1).

(** An even spread has both extremes, and a maximal empty interval within its bound. *)
Definition spread_is_the_mei : Prop :=
  forall n L P, 1 <= n -> Forall (fun x => length x = n) P -> spread n L P = true ->
  let values := map (fitness (oneminmax 1 n)) P in has_extremes n values /\ mei_at_most n values L.

(** With 0 as their bound, Theorems 4 to 10 would be false. So their hypotheses can be met, and there is time to
    count. *)
Definition covering_takes_time : Prop :=
  let takes_time B enough := ~ covered_within B enough 0 in
  takes_time (oneminmax 2 1) (le 4) /\ takes_time (cocz 2 1) (le 4) /\
  takes_time (lotz 2 2) (at_least_the_width (lotz 2 2)) /\ takes_time (ojzj 2 2 4) (at_least_the_width (ojzj 2 2 4)) /\
  takes_time (oneminmax 1 2) (le 3) /\ takes_time (cocz 1 1) (le 3) /\ takes_time (lotz 1 2) (le 3) /\
  takes_time (ojzj 2 1 4) (le 3) /\ takes_time (dltb 2) (le 3).

(** A population meets the hypotheses of Lemma 12 and Theorem 13, and is not yet evenly spread. *)
Definition spreading_takes_time : Prop :=
  exists n A P, approximates n A /\ is_population (oneminmax 1 n) A P /\
  In (repeat false n) P /\ In (repeat true n) P /\ even_spread n A P = false.

(** The removal of the lower bound is uniform: from k rows, each of the tied ones goes with the same probability. *)
Definition picks_are_uniform : Prop :=
  forall F tied x, NoDup tied -> incl tied F -> In x tied ->
  probability (uniform_picks (length F)) (fun picks => picks F tied =? x) == 1 / rational (length tied).
