(** Survival selection (Algorithm 1, lines 4 to 11), and runs of it with any offspring. *)

From TCD Require Export Model.Crowding.

(** What the paper leaves open in one step. [sort F] gives the sorted lists when the rows F are left, and
    [pick F tied] chooses among the rows of F that tie for the smallest distance. *)
Record choices := { sort : list nat -> orders; pick : list nat -> list nat -> nat }.

Definition admissible (m : nat) (R : list vector) (c : choices) : Prop :=
  (forall F, NoDup F -> legal_orders m R (sort c F) F) /\ (forall F tied, tied <> [] -> In (pick c F tied) tied).

(** Admissible choices may sort ties anew after each removal from F. These do not. *)
Definition keeps_orders (c : choices) (F : list nat) : Prop :=
  forall stays i, sort c (filter stays F) i = filter stays (sort c F i).

Inductive removal := OneShot | Sequential.

(** Line 5: the rows of the fronts that survive whole, and the critical front. *)
Fixpoint divide (fronts : list (list nat)) (room : nat) : list nat * list nat :=
  match fronts with
  | [] => ([], [])
  | F :: later =>
      if (room <=? length F)%nat then ([], F)
      else let (whole, critical) := divide later (room - length F) in (F ++ whole, critical)
  end.

Section Step.
  (** [crowding] is [tcd] or [classic]. R is the combined population, of which N survive. *)
  Variable crowding : nat -> list vector -> orders -> nat -> distance.
  Variables (how : removal) (m : nat) (R : list vector) (N : nat) (c : choices).

  Definition earlier : list nat := fst (divide (fronts m R) N).
  Definition critical : list nat := snd (divide (fronts m R) N).

  (** Line 6: each row of F with its distance. *)
  Definition measured (F : list nat) : list (nat * distance) :=
    let o := sort c F in map (fun x => (x, crowding m R o x)) F.

  (** Lines 7 to 10: the rows that go, in order, each with the distance that it has when it goes. *)
  Fixpoint removals (count : nat) (present : list (nat * distance)) : list (nat * distance) :=
    match count with
    | O => []
    | S count =>
        let least := minimum (map snd present) in
        let tied := filter (fun entry => at_most (snd entry) least) present in
        let x := pick c (map fst present) (map fst tied) in
        let rest := filter (fun entry => negb (fst entry =? x)%nat) present in
        (x, least) :: removals count match how with OneShot => rest | Sequential => measured (map fst rest) end
    end.
  Definition removed : list (nat * distance) := removals (length earlier + length critical - N) (measured critical).

  (** Line 11. *)
  Definition survivors : list nat :=
    let gone := map fst removed in earlier ++ filter (fun x => negb (existsb (Nat.eqb x) gone)) critical.
  Definition next_population : list vector := map (value R) survivors.
End Step.

(** A run with tCD. The offspring and the choices of each generation are arbitrary. *)
Record run := {
  objectives : nat; size : nat; selection : removal;
  start : list vector; offspring : nat -> list vector; ties : nat -> choices }.

(** P_t and R_t. *)
Fixpoint parents (r : run) (t : nat) : list vector :=
  match t with
  | O => start r
  | S t => next_population tcd (selection r) (objectives r) (parents r t ++ offspring r t) (size r) (ties r t)
  end.
Definition combined (r : run) (t : nat) : list vector := parents r t ++ offspring r t.

(** A problem is the set of its values. *)
Definition problem := vector -> Prop.

Definition runs_on (values : problem) (r : run) : Prop :=
  (1 <= objectives r)%nat /\ (1 <= size r)%nat /\ length (start r) = size r /\
  forall t, Forall values (combined r t) /\ admissible (objectives r) (combined r t) (ties r t).

Definition width_at_most (m : nat) (values : problem) (N : nat) : Prop :=
  forall vectors, Forall values vectors -> ForallOrdPairs (incomparable m) vectors -> (length vectors <= N)%nat.

Definition pareto_optimal (m : nat) (values : problem) (v : vector) : Prop :=
  forall w, values w -> strictly_dominates m w v = false.
