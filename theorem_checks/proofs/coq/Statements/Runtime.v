(** The runtime theorems. A benchmark with count blocks of b bits has m = 2 count objectives. *)

From Coq Require Export Qminmax.
From TCD Require Export Model.UniformTies Benchmarks.Omm Benchmarks.Cocz Benchmarks.Ojzj Benchmarks.Dltb.

Local Open Scope nat_scope.

(** Theorem 4 with the further term n lg n. For COCZ this N is smaller than the paper's. *)
Definition theorem_4_repaired : Prop :=
  forall count b B, 1 <= count -> 1 <= b -> B = oneminmax count b \/ B = cocz count b ->
  let n := bit_count B in let m := objective_count B in
  covered_within B (fun N => (b + 1) ^ count <= N) (108 * (n * m + m * m * lg n + n * lg n)).

(** Theorem 5 with N at least the width. As b = 2n/m, the first term is 2 n^2 / m. *)
Definition theorem_5_repaired : Prop :=
  forall count b, 1 <= count -> 1 <= b ->
  let B := lotz count b in let n := count * b in let m := 2 * count in
  covered_within B (at_least_the_width B) (18 * (n * b + m * n * lg b + n * lg n)).

(** OneJumpZeroJump with any even number of objectives, and 2 <= k <= n/m. *)
Definition theorem_6 : Prop :=
  forall count b k, 1 <= count -> 2 <= k -> 2 * k <= b ->
  let B := ojzj k count b in let n := count * b in let m := 2 * count in
  covered_within B (at_least_the_width B) (108 * m * n ^ k).

(** OneMinMax and COCZ with two objectives. *)
Definition theorem_7 : Prop :=
  forall b B, 1 <= b -> B = oneminmax 1 b \/ B = cocz 1 b ->
  let n := bit_count B in covered_within B (fun N => n + 1 <= N) (333 * n * lg n).

(** LOTZ with two objectives. *)
Definition theorem_8 : Prop := forall n, 1 <= n -> covered_within (lotz 1 n) (fun N => n + 1 <= N) (72 * n ^ 2).

(** OneJumpZeroJump with two objectives, and 2 <= k <= n/2. *)
Definition theorem_9 : Prop :=
  forall n k, 2 <= k -> 2 * k <= n -> covered_within (ojzj k 1 n) (fun N => n - 2 * k + 3 <= N) (216 * n ^ k).

(** DLTB, for an even n. *)
Definition theorem_10 : Prop :=
  forall pairs, 1 <= pairs -> let n := 2 * pairs in covered_within (dltb n) (fun N => n + 1 <= N) (72 * n ^ 3).

Local Close Scope nat_scope.

(** Without crossover, OneMinMax takes at most 6 n H_n generations. *)
Definition theorem_7_omm : Prop :=
  forall n A initial T, (1 <= n)%nat -> let B := oneminmax 1 n in
  lawful B A -> crossover_rate (mates A) == 0 -> (n + 1 <= population_size A)%nat ->
  distribution_over (is_population B A) initial ->
  time_to B A (covers_front B) initial T <= 6 * rational n * harmonic n.

(** The setting of Lemma 12 and Theorem 13, which allows either mutation, and their goal. *)
Definition approximates (n : nat) (A : algorithm) : Prop :=
  (1 <= n)%nat /\ lawful (oneminmax 1 n) A /\ removes A = Sequential /\ (2 <= population_size A)%nat.
Definition even_spread (n : nat) (A : algorithm) : list bits -> bool :=
  spread n (Qmax (2 * rational n / rational (population_size A - 1)) 1).

(** From both extremes, an even spread takes 108 n / (1 - p) generations in expectation. Each generation from
    36 (2n + j) / (1 - p) on lacks it with probability at most 2^-j. A generation that has it passes it on. *)
Definition lemma_12 : Prop :=
  forall n A initial, approximates n A -> let B := oneminmax 1 n in let p := crossover_rate (mates A) in
  distribution_over (fun P => is_population B A P /\ In (repeat false n) P /\ In (repeat true n) P) initial ->
  (forall T, time_to B A (even_spread n A) initial T <= rational (108 * n) / (1 - p)) /\
  (forall j t, rational (36 * (2 * n + j)) / (1 - p) <= rational t ->
     misses B A (even_spread n A) initial t <= power (1 # 2) j) /\
  (forall t P, is_population B A P -> even_spread n A P = true ->
     distribution_over (fun next => even_spread n A next = true) (generation B A t P)).

(** From any start, both extremes and an even spread take 135 n lg n / (1 - p) generations in expectation. *)
Definition theorem_13 : Prop :=
  forall n A initial T, approximates n A -> let B := oneminmax 1 n in
  distribution_over (is_population B A) initial ->
  time_to B A (even_spread n A) initial T <= rational (135 * n * lg n) / (1 - crossover_rate (mates A)).

(** With random parents and crossover rate p, a parent has a mutated child with this probability, which is at least
    (1 - p) / 2. *)
Definition property_ii_repaired : Prop :=
  forall N p row, (row < N)%nat -> 0 <= p < 1 ->
  let origins := independently (map (origin_of (Random p) N) (seq 0 N)) in
  let chance := probability origins (existsb (is_mutant_of row)) in
  chance == 1 - power (1 - (1 - p) / rational N) N /\ (1 - p) / 2 <= chance.

(** With N = n + 1, fair parents, uniform removal among ties and a random start, OneMinMax takes at least
    n (lg n - 6) / 600 generations in expectation. So does OneJumpZeroJump with k = 1. *)
Definition omm_lower_bound : Prop :=
  forall n B how sorts, (128 <= n)%nat -> B = oneminmax 1 n \/ B = ojzj 1 1 n -> legal_sorting B sorts ->
  exists T, rational (n * (lg n - 6)) / 600 <=
            time_to B (plain_nsga2 (n + 1) how sorts) (covers_front B) (random_start n (n + 1)) T.

(** Even in that setting, no multiple of n bounds the expected time. *)
Definition exceeds_linear_time (family : nat -> benchmark) : Prop :=
  forall C, exists n, (2 <= n)%nat /\ forall how sorts, let B := family n in legal_sorting B sorts ->
  exists T, rational (C * n) < time_to B (plain_nsga2 (n + 1) how sorts) (covers_front B) (random_start n (n + 1)) T.

(** Theorem 4 as printed says O(n) for m = 2. That is false. *)
Definition theorem_4_refuted : Prop := exceeds_linear_time (oneminmax 1).

(** Theorem 9 says O(n) for k = 1. That is false. *)
Definition theorem_9_k1_refuted : Prop := exceeds_linear_time (ojzj 1 1).
