(** The claims, for any number of points and objectives and for every admissible way to break ties. *)

From Coq Require Export Qminmax.
From TCD Require Export Model.OneMinMax.

(** Of the copies of a vector, exactly one has a positive tCD. The others have 0. *)
Definition lemma_1 : Prop :=
  forall m R F o, (1 <= m)%nat -> NoDup F -> legal_orders m R o F ->
  forall x, In x F ->
  let copy y := In y F /\ same m (value R x) (value R y) = true in
  exists y, copy y /\ exceeds (tcd m R o y) 0 /\ forall z, copy z -> z <> y -> equal (tcd m R o z) (Finite 0).

(** With N at least the width, each member of R_t is weakly dominated in every later population. *)
Definition theorem_2 : Prop :=
  forall values r, runs_on values r -> width_at_most (objectives r) values (size r) ->
  forall t later v, (t < later)%nat -> In v (combined r t) ->
  exists w, In w (parents r later) /\ weakly_dominates (objectives r) w v = true.

(** So a Pareto value, once found, stays. *)
Definition corollary_3 : Prop :=
  forall values r, runs_on values r -> width_at_most (objectives r) values (size r) ->
  forall t later v, (t < later)%nat -> In v (combined r t) -> pareto_optimal (objectives r) values v ->
  exists w, In w (parents r later) /\ same (objectives r) w v = true.

(** Nobody is removed while its tCD is above the bound. Unless ties are sorted anew between removals, which may pass
    a tCD from one copy to another, whoever starts above the bound survives. *)
Definition survive_above (bound : Q) (how : removal) (R : list vector) (N : nat) (c : choices) : Prop :=
  let F := critical 2 R N in
  (forall x d, In (x, d) (removed tcd how 2 R N c) -> ~ exceeds d bound) /\
  (how = OneShot \/ keeps_orders c F ->
   forall x, In x F -> exceeds (tcd 2 R (sort c F) x) bound -> In x (survivors tcd how 2 R N c)).

(** With two objectives, any values and either removal: if K >= 2 rows of the critical front survive, then so does
    whoever has a tCD above 4/(K-1). *)
Definition lemma_11_general : Prop :=
  forall how R N c, (N <= length R)%nat -> admissible 2 R c ->
  let K := (N - length (earlier 2 R N))%nat in
  (2 <= K)%nat -> survive_above (4 / rational (K - 1)) how R N c.

(** On OneMinMax, the extremes stay, and so does whoever has a tCD above 4/(N-1). *)
Definition lemma_11 : Prop :=
  forall n r t0, sequential_on_omm n r -> has_extremes n (parents r t0) ->
  forall t, (t0 <= t)%nat ->
  has_extremes n (parents r t) /\
  survive_above (4 / rational (size r - 1)) Sequential (combined r t) (size r) (ties r t).

(** For N <= n, no tCD above this bound is ever removed, and some 2N individuals force the removal of just that tCD.
    A division of natural numbers rounds down. *)
Definition lemma_11_sharp : Prop :=
  forall n N, (2 <= N <= n)%nat ->
  let bound := rational (2 * ((n - N mod 2) / (N / 2))) / rational n in
  let allowed R := Forall (omm n) R /\ has_extremes n R in
  (forall R c x d, allowed R -> admissible 2 R c -> In (x, d) (removed tcd Sequential 2 R N c) -> ~ exceeds d bound) /\
  (exists R, allowed R /\ length R = (2 * N)%nat /\
     forall c, admissible 2 R c -> exists x d, In (x, d) (removed tcd Sequential 2 R N c) /\ equal d (Finite bound)).

(** The second half of Lemma 12: once R_t has both extremes and an MEI of at most max{2n/(N-1), 1}, so have all later
    populations. *)
Definition mei_kept : Prop :=
  forall n r, sequential_on_omm n r ->
  let spread P := has_extremes n P /\ mei_at_most n P (Qmax (2 * rational n / rational (size r - 1)) 1) in
  forall t later, (t < later)%nat -> spread (combined r t) -> spread (parents r later).
