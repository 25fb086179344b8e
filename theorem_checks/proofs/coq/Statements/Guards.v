(** The claims are not true for an empty reason: their hypotheses can be met, and without them they fail. *)

From TCD Require Export Model.OneMinMax.

(** Admissible choices exist for every population, even ones that keep their orders. *)
Definition choices_exist : Prop :=
  forall m R, exists c, admissible m R c /\ forall F, NoDup F -> keeps_orders c F.

(** Whatever legal lists are given for a front, some admissible choices sort it so. *)
Definition every_order_is_a_choice : Prop :=
  forall m R F o, legal_orders m R o F -> exists c, admissible m R c /\ sort c F = o.

(** Selection gives N different rows of R. *)
Definition selects_n_rows : Prop :=
  forall crowding how m R N c, (N <= length R)%nat -> admissible m R c ->
  let kept := survivors crowding how m R N c in length kept = N /\ NoDup kept /\ incl kept (rows R).

(** The width of OneMinMax is at most n + 1, and each of its values is Pareto optimal. *)
Definition omm_is_one_front : Prop :=
  forall n, width_at_most 2 (omm n) (n + 1) /\ forall v, omm n v -> pareto_optimal 2 (omm n) v.

(** Any start and any offspring from a problem's values make a run on it. *)
Definition runs_exist : Prop :=
  forall (values : problem) m how P Qs, (1 <= m)%nat -> P <> [] ->
  Forall values P -> (forall t, Forall values (Qs t)) ->
  exists cs, runs_on values
    {| objectives := m; size := length P; selection := how; start := P; offspring := Qs; ties := cs |}.

(** A run meets the hypotheses of Lemma 11, of its general and its sharp form, and of [mei_kept]. It removes an
    individual of positive tCD, so the conclusions have something to decide. *)
Definition spread_example : Prop :=
  exists n r, sequential_on_omm n r /\ (size r <= n)%nat /\ has_extremes n (parents r 0) /\
  let R := combined r 0 in
  mei_at_most n R (2 * rational n / rational (size r - 1)) /\ earlier 2 R (size r) = [] /\
  keeps_orders (ties r 0) (critical 2 R (size r)) /\
  exists x d, In (x, d) (removed tcd Sequential 2 R (size r) (ties r 0)) /\ exceeds d 0.

(** A front meets the hypotheses of the steps of the proofs: it has a tCD of 0, and row 1 is alone at an inner value. *)
Definition proof_steps_example : Prop :=
  let R := map (omm_value 3) [0; 1; 3; 3]%nat in
  exists o, legal_orders 2 R o (rows R) /\ has_extremes 3 R /\
  (forall x, In x (rows R) -> dominated_among 2 R (rows R) x = false) /\
  equal (tcd 2 R o 3) (Finite 0) /\ equal (tcd 2 R o 1) (Finite 2).

(** A step on OneMinMax, from 2N individuals to N, after which no survivor is as good as one of them. *)
Definition loses_a_value crowding (how : removal) (n N : nat) : Prop :=
  exists R c v, Forall (omm n) R /\ length R = (2 * N)%nat /\ admissible 2 R c /\ In v R /\
  forall w, In w (next_population crowding how 2 R N c) -> weakly_dominates 2 w v = false.

(** Theorem 2 fails for the classic distance, with N at the width. *)
Definition classic_loses_a_value : Prop := forall how, loses_a_value classic how 2 3.

(** Theorem 2 fails for tCD, with N one below the width. *)
Definition small_population_loses_a_value : Prop := forall how, loses_a_value tcd how 2 2.

(** Lemma 1 fails for lists that are sorted but not correlated: two copies have a positive tCD. *)
Definition uncorrelated_ties_break_lemma_1 : Prop :=
  exists R o x y, descending 2 R o (rows R) /\ In x (rows R) /\ In y (rows R) /\ x <> y /\ value R x = value R y /\
  exceeds (tcd 2 R o x) 0 /\ exceeds (tcd 2 R o y) 0.
