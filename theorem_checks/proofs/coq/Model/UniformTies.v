(** Line 8 as the paper has it: each removal is drawn uniformly from the rows that tie for the smallest distance. *)

From TCD Require Export Model.Process.

(** For the removal from k rows, a place is drawn for each number of rows that may then be tied. *)
Fixpoint uniform_picks (k : nat) : distribution (list nat -> list nat -> nat) :=
  match k with
  | O => surely (fun _ tied => hd 0%nat tied)
  | S fewer =>
      draw places from independently (map (fun count => uniform (seq 0 (S count))) (seq 0 k)) in
      draw later from uniform_picks fewer in
      surely (fun F tied =>
        if (length F =? k)%nat then nth (nth (length tied - 1) places 0%nat) tied (hd 0%nat tied) else later F tied)
  end.

(** The order of ties in the sorted lists stays free. *)
Definition sorting := nat -> list bits -> list nat -> orders.
Definition legal_sorting (B : benchmark) (sorts : sorting) : Prop :=
  forall t R F, NoDup F -> legal_orders (objective_count B) (map (fitness B) R) (sorts t R F) F.

(** Fair parents, bit-wise mutation and uniform removal among ties. *)
Definition plain_nsga2 (N : nat) (how : removal) (sorts : sorting) : algorithm :=
  {| population_size := N; mates := Fair; mutates := Bitwise; removes := how;
     tie_breaking t R :=
       draw picks from uniform_picks (length R) in surely {| sort := sorts t R; pick := picks |} |}.
