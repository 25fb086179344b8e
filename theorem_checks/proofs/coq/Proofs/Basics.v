(** Basic facts about lists, rational sums, distances and dominance. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Model.Crowding.

(** * Lists *)

Lemma in_seq0 i m : In i (seq 0 m) <-> (i < m)%nat.
Proof. rewrite in_seq. lia. Qed.

Lemma filter_all {A} (p : A -> bool) L : (forall x, In x L -> p x = true) -> filter p L = L.
Proof.
  induction L as [|a L IH]; simpl; intros H; [reflexivity|]. rewrite H, IH; auto.
Qed.

Lemma filter_twice {A} (p q : A -> bool) L : filter q (filter p L) = filter (fun x => p x && q x) L.
Proof.
  induction L as [|a L IH]; simpl; [reflexivity|]. destruct (p a); simpl; rewrite IH; reflexivity.
Qed.

Lemma filter_partition {A} (p : A -> bool) L : Permutation L (filter (fun x => negb (p x)) L ++ filter p L).
Proof.
  induction L as [|a L IH]; simpl; [constructor|]. destruct (p a); simpl; auto using Permutation_cons_app.
Qed.

Lemma NoDup_prefix {A} (L M : list A) : NoDup (L ++ M) -> NoDup L.
Proof.
  induction M as [|a M IH]; intros H; [now rewrite app_nil_r in H|]. eauto using NoDup_remove_1.
Qed.

Lemma NoDup_suffix {A} (L M : list A) : NoDup (L ++ M) -> NoDup M.
Proof. rewrite Permutation_app_comm. apply NoDup_prefix. Qed.

Lemma NoDup_filter_suffix {A} (p : A -> bool) L M : NoDup (L ++ M) -> NoDup (L ++ filter p M).
Proof.
  rewrite (filter_partition p M) at 1. rewrite Permutation_app_swap_app. apply NoDup_suffix.
Qed.

Definition drop (x : nat) (F : list nat) : list nat := filter (fun y => negb (y =? x)%nat) F.

Lemma in_drop x y F : In y (drop x F) <-> In y F /\ y <> x.
Proof. unfold drop. now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma length_drop x F : NoDup F -> In x F -> length F = S (length (drop x F)).
Proof.
  intros HF Hx. apply (@Permutation_length _ F (x :: drop x F)), NoDup_Permutation; [assumption| |].
  - constructor; [rewrite in_drop; tauto | now apply NoDup_filter].
  - intros y. simpl. rewrite in_drop. destruct (Nat.eq_dec y x); intuition congruence.
Qed.

Lemma in_before x y L : In y (before x L) -> In y L /\ y <> x.
Proof.
  induction L as [|a L IH]; simpl; [tauto|]. destruct (Nat.eqb_spec a x); simpl; intuition congruence.
Qed.

Lemma before_filter p x L : p x = true -> before x (filter p L) = filter p (before x L).
Proof.
  intros Hx. induction L as [|a L IH]; simpl; [reflexivity|]. destruct (Nat.eqb_spec a x) as [->|Ha].
  - rewrite Hx. simpl. now rewrite Nat.eqb_refl.
  - apply Nat.eqb_neq in Ha. simpl. destruct (p a); simpl; now rewrite ?Ha, IH.
Qed.

Lemma before_total x y L : In x L -> x <> y -> In x (before y L) \/ In y (before x L).
Proof.
  induction L as [|a L IH]; simpl; [tauto|].
  destruct (Nat.eqb_spec a x), (Nat.eqb_spec a y); simpl; intuition congruence.
Qed.

Lemma before_sorted (le : nat -> nat -> Prop) x y L : StronglySorted le L -> In x L -> In y (before x L) -> le y x.
Proof.
  induction 1 as [|a L _ IH Ha]; simpl; [tauto|]. rewrite Forall_forall in Ha.
  destruct (Nat.eqb_spec a x); simpl; [tauto|]. intros [|] [<-|]; auto; congruence.
Qed.

Lemma hd_in {A} (d x : A) L : In x L -> In (hd d L) L.
Proof. destruct L; simpl; auto. Qed.

Lemma last_in {A} (d : A) L : L <> [] -> In (last L d) L.
Proof.
  intros H. rewrite (app_removelast_last d H) at 2. apply in_elt.
Qed.

Lemma sorted_ends {A} (le : A -> A -> Prop) d x L :
  (forall a, le a a) -> StronglySorted le L -> In x L -> le (hd d L) x /\ le x (last L d).
Proof.
  intros Hle HL. revert x. induction HL as [|a L _ IH Ha]; intros x Hx; [destruct Hx|].
  rewrite Forall_forall in Ha. split; [destruct Hx as [<-|]; simpl; auto|].
  destruct L as [|b L]; [destruct Hx as [<-|[]]; apply Hle|].
  destruct Hx as [<-|Hx]; [apply Ha, (last_in d (b :: L)); discriminate | now apply IH].
Qed.

(** * Rationals and their sums *)

Lemma rational_le j k : rational j <= rational k <-> (j <= k)%nat.
Proof. unfold rational. rewrite <- Zle_Qle. lia. Qed.

Lemma rational_lt j k : rational j < rational k <-> (j < k)%nat.
Proof. unfold rational. rewrite <- Zlt_Qlt. lia. Qed.

Lemma rational_nonneg k : 0 <= rational k.
Proof. apply (rational_le 0). lia. Qed.

Lemma rational_sub j k : (k <= j)%nat -> rational (j - k) == rational j - rational k.
Proof.
  intros H. unfold rational, Qminus. now rewrite Nat2Z.inj_sub, <- inject_Z_opp, <- inject_Z_plus.
Qed.

Lemma div_nonneg p q : 0 <= p -> 0 <= q -> 0 <= p / q.
Proof. intros. apply Qmult_le_0_compat; auto using Qinv_le_0_compat. Qed.

Lemma sum_le {A} (g h : A -> Q) L : (forall x, In x L -> g x <= h x) -> sum (map g L) <= sum (map h L).
Proof.
  induction L as [|a L IH]; simpl; intros H; [lra|]. apply Qplus_le_compat; auto.
Qed.

Lemma sum_zero {A} (g : A -> Q) L : (forall x, In x L -> g x == 0) -> sum (map g L) == 0.
Proof.
  induction L as [|a L IH]; simpl; intros H; [reflexivity|]. rewrite H, IH; auto. reflexivity.
Qed.

Lemma sum_nonneg {A} (g : A -> Q) L : (forall x, In x L -> 0 <= g x) -> 0 <= sum (map g L).
Proof. intros H. rewrite <- (sum_zero (fun _ => 0) L) by reflexivity. now apply sum_le. Qed.

Lemma term_le_sum {A} (g : A -> Q) L x : (forall y, In y L -> 0 <= g y) -> In x L -> g x <= sum (map g L).
Proof.
  induction L as [|a L IH]; simpl; [tauto|]. intros H [->|Hx].
  - assert (0 <= sum (map g L)) by auto using sum_nonneg. lra.
  - assert (0 <= g a) by auto. assert (g x <= sum (map g L)) by auto. lra.
Qed.

(** * Distances *)

Lemma at_most_finite p q : at_most (Finite p) (Finite q) = true <-> p <= q.
Proof. apply Qle_bool_iff. Qed.

Lemma exceeds_finite p q : exceeds (Finite p) q <-> q < p.
Proof. unfold exceeds. rewrite <- not_true_iff_false, at_most_finite. lra. Qed.

Lemma not_exceeds a q : ~ exceeds a q <-> at_most a (Finite q) = true.
Proof. apply not_false_iff_true. Qed.

Lemma at_most_infinite a : at_most a Infinite = true.
Proof. now destruct a. Qed.

Lemma at_most_refl a : at_most a a = true.
Proof. destruct a; [apply at_most_finite; lra | reflexivity]. Qed.

Lemma at_most_trans a b c : at_most a b = true -> at_most b c = true -> at_most a c = true.
Proof. destruct a, b, c; try easy. rewrite !at_most_finite. lra. Qed.

Lemma at_most_total a b : at_most a b = false -> at_most b a = true.
Proof. destruct a, b; try easy. rewrite <- not_true_iff_false, !at_most_finite. lra. Qed.

Lemma exceeds_at_most a b q : exceeds a q -> at_most a b = true -> exceeds b q.
Proof. unfold exceeds. rewrite <- !not_true_iff_false. eauto using at_most_trans. Qed.

Lemma add_monotone a b c d : at_most a c = true -> at_most b d = true -> at_most (add a b) (add c d) = true.
Proof. destruct a, b, c, d; try easy. cbn [add]. rewrite !at_most_finite. lra. Qed.

Lemma total_monotone {A} (g h : A -> distance) L :
  (forall x, In x L -> at_most (g x) (h x) = true) -> at_most (total (map g L)) (total (map h L)) = true.
Proof. induction L as [|a L IH]; intros H; [reflexivity|]. simpl in *. auto using add_monotone. Qed.

Lemma total_zeros {A} (L : list A) : total (map (fun _ => Finite 0) L) = Finite 0.
Proof. induction L as [|a L IH]; simpl; now rewrite ?IH. Qed.

Lemma minimum_le a L : In a L -> at_most (minimum L) a = true.
Proof.
  induction L as [|b L IH]; simpl; [tauto|].
  destruct (at_most b (minimum L)) eqn:E; intros [->|H]; eauto using at_most_refl, at_most_trans, at_most_total.
Qed.

Lemma minimum_in L : L <> [] -> In (minimum L) L.
Proof.
  induction L as [|a L IH]; [easy|]. intros _. simpl. destruct (at_most a (minimum L)) eqn:E; [auto|].
  right. apply IH. intros ->. now rewrite at_most_infinite in E.
Qed.

(** * Dominance *)

Section Dominance.
  Variable m : nat.

  Lemma weakly_dominates_iff v w :
    weakly_dominates m v w = true <-> forall i, (i < m)%nat -> objective i w <= objective i v.
  Proof.
    unfold weakly_dominates. rewrite forallb_forall. setoid_rewrite in_seq0. now setoid_rewrite Qle_bool_iff.
  Qed.

  Lemma weakly_dominates_refl v : weakly_dominates m v v = true.
  Proof. apply weakly_dominates_iff. intros. lra. Qed.

  Lemma weakly_dominates_trans u v w :
    weakly_dominates m u v = true -> weakly_dominates m v w = true -> weakly_dominates m u w = true.
  Proof. rewrite !weakly_dominates_iff. eauto using Qle_trans. Qed.

  Lemma strictly_dominates_iff v w :
    strictly_dominates m v w = true <-> weakly_dominates m v w = true /\ weakly_dominates m w v <> true.
  Proof. unfold strictly_dominates. now rewrite andb_true_iff, negb_true_iff, not_true_iff_false. Qed.

  Lemma same_iff v w : same m v w = true <-> forall i, (i < m)%nat -> objective i v == objective i w.
  Proof.
    unfold same. rewrite andb_true_iff, !weakly_dominates_iff. split.
    - intros [H1 H2] i Hi. apply Qle_antisym; auto.
    - intros H. split; intros i Hi; rewrite (H i Hi); lra.
  Qed.

  Lemma same_refl v : same m v v = true.
  Proof. now apply same_iff. Qed.

  Lemma same_sym v w : same m v w = same m w v.
  Proof. apply andb_comm. Qed.

  Lemma same_trans u v w : same m u v = true -> same m v w = true -> same m u w = true.
  Proof. rewrite !same_iff. eauto using Qeq_trans. Qed.

  Lemma weakly_not_strictly v w :
    weakly_dominates m v w = true -> strictly_dominates m v w = false -> same m v w = true.
  Proof. unfold strictly_dominates, same. intros ->. apply negb_false_iff. Qed.

  Lemma not_dominated_iff R F x :
    dominated_among m R F x = false <-> forall y, In y F -> strictly_dominates m (value R y) (value R x) = false.
  Proof.
    unfold dominated_among. rewrite <- not_true_iff_false, existsb_exists.
    setoid_rewrite <- not_true_iff_false. firstorder.
  Qed.

  (** No row of F strictly dominates another. *)
  Definition is_front (R : list vector) (F : list nat) : Prop :=
    forall x y, In x F -> In y F -> strictly_dominates m (value R y) (value R x) = false.
End Dominance.

Lemma values_of_rows R : map (value R) (rows R) = R.
Proof.
  unfold rows, value. induction R as [|v R IH]; [reflexivity|]. simpl. now rewrite <- seq_shift, map_map, IH.
Qed.

Lemma in_population R v : In v R <-> exists x, value R x = v /\ In x (rows R).
Proof. now rewrite <- in_map_iff, values_of_rows. Qed.
