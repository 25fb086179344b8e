(** Finite probability distributions, random processes, and the functions in which their bounds are given. *)

From TCD Require Export Model.Dominance.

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
Definition coin (p : Q) : distribution bool := [(p, true); (1 - p, false)].

(** [draw a from D in E] draws a from D, and then goes on with E. *)
Definition bind {A B} (D : distribution A) (next : A -> distribution B) : distribution B :=
  flat_map (fun '(p, a) => map (fun '(q, b) => (p * q, b)) (next a)) D.
Notation "'draw' a 'from' D 'in' E" := (bind D (fun a => E)) (at level 200, a name).

Fixpoint independently {A} (Ds : list (distribution A)) : distribution (list A) :=
  match Ds with
  | [] => surely []
  | D :: rest => draw a from D in draw others from independently rest in surely (a :: others)
  end.

(** The distribution at time t of a process whose step from time t is [kernel t]. *)
Fixpoint evolve {A} (kernel : nat -> A -> distribution A) (initial : distribution A) (t : nat) : distribution A :=
  match t with O => initial | S t => bind (evolve kernel initial t) (kernel t) end.

Fixpoint power (q : Q) (k : nat) : Q := match k with O => 1 | S k => q * power q k end.

(** H_n = 1 + 1/2 + ... + 1/n. *)
Definition harmonic (n : nat) : Q := sum (map (fun k => 1 / rational k) (seq 1 n)).

(** The number of binary digits of n, which is 1 + log2 n rounded down. *)
Definition lg (n : nat) : nat := S (Nat.log2 n).
