(** A stable insertion sort gives admissible choices for every population, and so runs with any offspring. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Guards Proofs.Basics Proofs.Survival.

Section StableSort.
  Variable key : nat -> Q.
  Let sorted := StronglySorted (fun x y => key y <= key x).

  Fixpoint insert (x : nat) (l : list nat) : list nat :=
    match l with
    | [] => [x]
    | y :: rest => if Qlt_le_dec (key x) (key y) then y :: insert x rest else x :: l
    end.
  Definition stable_sort (F : list nat) : list nat := fold_right insert [] F.

  Lemma insert_permutes x l : Permutation (x :: l) (insert x l).
  Proof.
    induction l as [|y l IH]; simpl; [trivial|]. destruct (Qlt_le_dec _ _); [|trivial].
    rewrite perm_swap. now constructor.
  Qed.

  Lemma stable_sort_permutes F : Permutation F (stable_sort F).
  Proof. induction F as [|x F IH]; simpl; [trivial|]. rewrite <- insert_permutes. now constructor. Qed.

  Lemma insert_sorted x l : sorted l -> sorted (insert x l).
  Proof.
    induction 1 as [|y l Hl IH Hy]; simpl; [repeat constructor|]. destruct (Qlt_le_dec _ _).
    - constructor; [exact IH|]. rewrite <- insert_permutes. constructor; [lra|trivial].
    - repeat constructor; trivial. revert Hy. apply Forall_impl. intros z Hz. lra.
  Qed.

  Lemma stable_sort_sorted F : sorted (stable_sort F).
  Proof. induction F; [constructor|now apply insert_sorted]. Qed.

  Lemma insert_first x l : (forall y, In y l -> key y <= key x) -> insert x l = x :: l.
  Proof.
    destruct l as [|y l]; simpl; [trivial|]. intros below. specialize (below y (or_introl eq_refl)).
    destruct (Qlt_le_dec _ _); [lra|trivial].
  Qed.

  Lemma filter_insert stays x l : sorted l ->
    filter stays (insert x l) = if stays x then insert x (filter stays l) else filter stays l.
  Proof.
    induction 1 as [|y l _ IH Hy]; [trivial|]. simpl insert at 1. destruct (Qlt_le_dec _ _).
    - simpl. rewrite IH. destruct (stays x), (stays y); trivial. simpl. destruct (Qlt_le_dec _ _); [trivial|lra].
    - rewrite insert_first; [trivial|]. intros z [[<-|Hz] _]%filter_In; [trivial|].
      rewrite Forall_forall in Hy. specialize (Hy z Hz). lra.
  Qed.

  (** Stability: dropping rows before the sort is the same as dropping them after it. *)
  Lemma stable_sort_filter stays F : stable_sort (filter stays F) = filter stays (stable_sort F).
  Proof.
    induction F as [|x F IH]; [trivial|]. simpl. rewrite filter_insert, <- IH by apply stable_sort_sorted.
    now destruct (stays x).
  Qed.

  Lemma stable_sort_ties q F : (forall x, In x F -> key x == q) -> stable_sort F = F.
  Proof.
    induction F as [|x F IH]; simpl; [trivial|]. intros tied. rewrite IH by auto.
    apply insert_first. intros y Hy. rewrite !tied by auto. apply Qle_refl.
  Qed.
End StableSort.

(** Sort stably, and remove the first of the tied rows. *)
Definition stable_choices (R : list vector) : choices :=
  {| sort F i := stable_sort (fun x => objective i (value R x)) F; pick _ tied := hd 0%nat tied |}.

Lemma stable_orders_legal m R F : legal_orders m R (sort (stable_choices R) F) F.
Proof.
  split.
  - intros i _. split; [apply stable_sort_permutes|apply (stable_sort_sorted (fun x => objective i (value R x)))].
  - intros i j v Hi Hj. set (copy := fun x => same m v (value R x)).
    assert (unmoved : forall k, (k < m)%nat -> filter copy (sort (stable_choices R) F k) = filter copy F).
    { intros k Hk. simpl. rewrite <- stable_sort_filter. apply (stable_sort_ties _ (objective k v)).
      intros x [_ Hx]%filter_In. symmetry. revert k Hk. now apply same_iff. }
    now rewrite !unmoved.
Qed.

Lemma stable_choices_admissible m R : admissible m R (stable_choices R).
Proof. split; [intros F _; apply stable_orders_legal|]. intros F [|x tied]; simpl; auto. Qed.

Lemma stable_choices_keep_orders R F : keeps_orders (stable_choices R) F.
Proof. intros stays i. apply stable_sort_filter. Qed.

Theorem choices_exist_holds : choices_exist.
Proof. intros m R. exists (stable_choices R). auto using stable_choices_admissible, stable_choices_keep_orders. Qed.

Theorem every_order_is_a_choice_holds : every_order_is_a_choice.
Proof.
  intros m R F o legal. destruct (stable_choices_admissible m R) as [sorts picks].
  exists {| sort G := if list_eq_dec Nat.eq_dec G F then o else sort (stable_choices R) G;
            pick := pick (stable_choices R) |}.
  split; [split; [intros G HG|exact picks]|]; cbn [sort]; destruct (list_eq_dec _ _ _); subst; now auto.
Qed.

Section StableRun.
  Variables (m : nat) (how : removal) (P : list vector) (Qs : nat -> list vector).

  Fixpoint stable_parents (t : nat) : list vector :=
    match t with
    | O => P
    | S t => let R := stable_parents t ++ Qs t in next_population tcd how m R (length P) (stable_choices R)
    end.

  (** The run that makes the stable choices in every generation. *)
  Definition stable_run : run :=
    {| objectives := m; size := length P; selection := how; start := P; offspring := Qs;
       ties t := stable_choices (stable_parents t ++ Qs t) |}.

  Lemma stable_run_parents t : parents stable_run t = stable_parents t.
  Proof. induction t as [|t IH]; simpl; now rewrite ?IH. Qed.

  Lemma stable_run_runs_on (values : problem) :
    (1 <= m)%nat -> P <> [] -> Forall values P -> (forall t, Forall values (Qs t)) -> runs_on values stable_run.
  Proof.
    intros Hm nonempty HP HQ.
    assert (proper : forall t, length (stable_parents t) = length P /\ Forall values (stable_parents t)).
    { induction t as [|t [Hlength Hvalues]]; [easy|]. simpl. set (R := stable_parents t ++ Qs t).
      destruct (selects_n_rows_holds tcd how m R (length P) (stable_choices R)) as (count & _ & inside).
      - unfold R. rewrite app_length. lia.
      - apply stable_choices_admissible.
      - unfold next_population. rewrite map_length. split; [exact count|].
        apply Forall_map, Forall_forall. intros x Hx%inside%in_seq. unfold value.
        apply (Forall_nth values); [apply Forall_app; auto|apply Hx]. }
    split; [exact Hm|]. split; [destruct P eqn:E; simpl; rewrite ?E; simpl; now auto with arith|].
    split; [reflexivity|]. intros t. unfold combined. rewrite stable_run_parents.
    split; [apply Forall_app; split; [apply proper|apply HQ]|apply stable_choices_admissible].
  Qed.
End StableRun.

Theorem runs_exist_holds : runs_exist.
Proof. intros values m how P Qs. exists (ties (stable_run m how P Qs)). now apply stable_run_runs_on. Qed.
