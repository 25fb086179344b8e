(** Finite probability distributions, and NSGA-II with tCD on OneMinMax as a random process. *)

From TCD Require Export Model.OneMinMax.

(** A distribution lists outcomes with their probabilities. An outcome may be listed more than once. *)
Definition distribution (A : Type) := list (Q * A).

Definition expected {A} (D : distribution A) (g : A -> Q) : Q := sum (map (fun '(p, a) => p * g a) D).
Definition probability {A} (D : distribution A) (event : A -> bool) : Q :=
  expected D (fun a => if event a then 1 else 0).

(** No probability is negative, they sum to 1, and every outcome has the property. *)
Definition distribution_over {A} (property : A -> Prop) (D : distribution A) : Prop :=
  Forall (fun '(p, a) => 0 <= p /\ property a) D /\ expected D (fun _ => 1) == 1.

Definition surely {A} (a : A) : distribution A := [(1, a)].
Definition uniform {A} (options : list A) : distribution A := map (fun a => (1 / rational (length options), a)) options.

(** [draw a from D in E] draws a from D, and then goes on with E. *)
Definition bind {A B} (D : distribution A) (next : A -> distribution B) : distribution B :=
  flat_map (fun '(p, a) => map (fun '(q, b) => (p * q, b)) (next a)) D.
Notation "'draw' a 'from' D 'in' E" := (bind D (fun a => E)) (at level 200, a name).

Fixpoint independently {A} (Ds : list (distribution A)) : distribution (list A) :=
  match Ds with
  | [] => surely []
  | D :: rest => draw a from D in draw others from independently rest in surely (a :: others)
  end.

Definition bits := list bool.
Definition ones (x : bits) : nat := length (filter (fun bit => bit) x).

(** Standard bit-wise mutation flips each of the n bits with probability 1/n. *)
Definition mutation (x : bits) : distribution bits :=
  let rate := 1 / rational (length x) in independently (map (fun bit => [(rate, negb bit); (1 - rate, bit)]) x).

(** Line 3. Fair selection mutates each parent once. Random selection draws each child's parent uniformly. *)
Inductive mating := Fair | Random.
Definition children (mates : mating) (P : list bits) : distribution (list bits) :=
  independently (map (fun x => match mates with Fair => mutation x | Random => bind (uniform P) mutation end) P).

Section Process.
  Variables (n N : nat) (mates : mating) (how : removal).
  Definition evaluated (P : list bits) : list vector := map (fun x => omm_value n (ones x)) P.

  (** Ties are broken at random in any way, which may depend on the generation and on R_t. *)
  Variable tie_breaking : nat -> list bits -> distribution choices.

  Definition generation (t : nat) (P : list bits) : distribution (list bits) :=
    draw offspring from children mates P in
    let R := P ++ offspring in
    draw c from tie_breaking t R in
    surely (map (fun x => nth x R []) (survivors tcd how 2 (evaluated R) N c)).

  (** The distribution of P_t, given that of P_0. *)
  Fixpoint population (initial : distribution (list bits)) (t : nat) : distribution (list bits) :=
    match t with O => initial | S t => bind (population initial t) (generation t) end.

  Definition is_population (P : list bits) : Prop := length P = N /\ Forall (fun x => length x = n) P.
  Definition covers_front (P : list bits) : bool :=
    forallb (fun k => existsb (fun x => (ones x =? k)%nat) P) (seq 0 (n + 1)).

  (** Line 1. *)
  Definition random_start : distribution (list bits) :=
    independently (repeat (independently (repeat (uniform [false; true]) n)) N).
End Process.

(** H_n = 1 + 1/2 + ... + 1/n. *)
Definition harmonic (n : nat) : Q := sum (map (fun k => 1 / rational k) (seq 1 n)).
