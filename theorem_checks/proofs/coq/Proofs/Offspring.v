(** What the variation supplies: each parent is mutated with a constant probability, whatever crossover yields. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Expectation Proofs.Powers Proofs.Mutation.

Lemma crossover_over x y : length y = length x -> distribution_over (fun z => length z = length x) (crossover x y).
Proof.
  intros H. apply (over_weaken (fun z => length z = length x /\ Forall (fun _ => True) z)); [|tauto].
  apply independently_over; [rewrite map_length, combine_length; lia|].
  apply Forall_map, Forall_forall. intros [a b] _. apply uniform_over; now auto.
Qed.

Lemma sum_at_row row N : (row < N)%nat -> sum (map (fun r => if (r =? row)%nat then 1 else 0) (seq 0 N)) == 1.
Proof.
  induction 1 as [|N H IH]; rewrite seq_S, map_app, sum_app; simpl.
  - rewrite Nat.eqb_refl, sum_zero; [reflexivity|]. intros r Hr%in_seq0. destruct (Nat.eqb_spec r row); [lia|easy].
  - rewrite IH. destruct (Nat.eqb_spec N row); [lia|easy].
Qed.

Section Origins.
  Variables (mates : mating) (N : nat).
  Hypothesis Hrate : 0 <= crossover_rate mates < 1.

  Definition has_rows (o : origin) : Prop :=
    match o with Mutant row => row < N | Cross row other => row < N /\ other < N end%nat.

  Lemma origin_over child : (child < N)%nat -> distribution_over has_rows (origin_of mates N child).
  Proof.
    intros Hchild. destruct mates as [|p]; [now apply surely_over|]. simpl in Hrate.
    apply (bind_over _ _ _ _ (coin_over p ltac:(lra))). intros crosses _.
    apply (bind_over _ _ _ _ (index_over N ltac:(lia))). intros row Hrow. destruct crosses; [|now apply surely_over].
    apply (bind_over _ _ _ _ (index_over N ltac:(lia))). intros other Hother. now apply surely_over.
  Qed.

  Lemma random_mutant p row child : (row < N)%nat ->
    probability (origin_of (Random p) N child) (is_mutant_of row) == (1 - p) / rational N.
  Proof.
    intros Hrow. unfold probability, origin_of, coin.
    rewrite expected_bind, !expected_cons, expected_nil, !expected_bind.
    rewrite (expected_ext (uniform _) _ (fun _ => 0)), (expected_constant _ _ _ (index_over N ltac:(lia))).
    - rewrite (expected_ext _ _ (fun r => if (r =? row)%nat then 1 else 0)) by (intros; now rewrite expected_surely).
      rewrite expected_uniform, sum_at_row, seq_length by trivial. unfold Qdiv. ring.
    - intros r. rewrite expected_bind, (expected_ext _ _ (fun _ => 0)) by (intros; now rewrite expected_surely).
      apply (expected_constant _ _ _ (index_over N ltac:(lia))).
  Qed.

  (** In expectation, a parent has 1 - p mutated children. *)
  Lemma mutants_of_a_row row : (row < N)%nat ->
    sum (map (fun child => probability (origin_of mates N child) (is_mutant_of row)) (seq 0 N)) ==
      1 - crossover_rate mates.
  Proof.
    intros Hrow. destruct mates as [|p].
    - rewrite (sum_eq _ (fun r => if (r =? row)%nat then 1 else 0)); [now apply sum_at_row|].
      intros r _. unfold probability. simpl. now rewrite expected_surely.
    - rewrite (sum_eq _ (fun _ => (1 - p) / rational N)) by (intros; now apply random_mutant).
      rewrite sum_constant, seq_length. apply Qmult_div_r. pose proof (rational_positive N ltac:(lia)). lra.
  Qed.
End Origins.

Theorem property_ii_repaired_holds : property_ii_repaired.
Proof.
  intros N p row Hrow Hp origins chance. pose proof (rational_positive N ltac:(lia)) as HN.
  assert (all : forall L, incl L (seq 0 N) -> Forall (distribution_over (has_rows N)) (map (origin_of (Random p) N) L)).
  { intros L H. apply Forall_map, Forall_forall. intros child Hchild%H%in_seq0. now apply origin_over. }
  split.
  - unfold chance, origins. rewrite <- (seq_length N 0) at 4. generalize (incl_refl (seq 0 N)).
    generalize (seq 0 N) at 1 3 4. intros L. induction L as [|child L IH]; intros HL.
    + unfold probability. simpl. now rewrite expected_surely.
    + pose proof (all _ HL) as [first rest]%Forall_cons_iff. rewrite map_cons, (one_more_trial _ _ _ _ first rest).
      rewrite IH, random_mutant by (trivial; apply (incl_cons_inv HL)). simpl. ring.
  - pose proof (some_trial_succeeds _ _ (is_mutant_of row) (all _ (incl_refl _))) as some. cbv zeta in some.
    rewrite map_map, mutants_of_a_row in some by trivial. fold origins chance in some. simpl in some.
    apply Qle_shift_div_r; nra.
Qed.

Section Children.
  Variables (mates : mating) (how : mutator) (n : nat) (P : list bits).
  Hypotheses (Hrate : 0 <= crossover_rate mates < 1) (Hn : (1 <= n)%nat) (HP : Forall (fun x => length x = n) P).
  Let N := length P.
  Let is_string (x : bits) : Prop := length x = n.
  Let child (number : nat) := bind (origin_of mates N number) (born how P).
  Let share (row number : nat) := probability (origin_of mates N number) (is_mutant_of row).

  Lemma born_over o : has_rows N o -> distribution_over is_string (born how P o).
  Proof.
    pose proof (fun row => proj1 (Forall_nth _ P) HP row []) as lengths. unfold is_string.
    destruct o as [row|row other].
    - intros H%lengths. rewrite <- H. apply mutation_over. lia.
    - intros [H%lengths H'%lengths]. rewrite <- H. apply crossover_over. congruence.
  Qed.

  Lemma child_has_share row number : (row < N)%nat -> In number (seq 0 N) ->
    has_share is_string (mutation how (nth row P [])) (share row number) (child number).
  Proof.
    intros Hrow Hnumber%in_seq0. pose proof (origin_over mates N Hrate number Hnumber) as Ho.
    split; [apply (probability_range _ _ _ Ho)|]. split; [apply (bind_over _ _ _ _ Ho born_over)|].
    intros h Hh. unfold child, share, probability. rewrite expected_bind, Qmult_comm, <- expected_scale.
    apply (expected_le _ _ _ _ Ho). intros o Hrows. pose proof (expected_nonneg _ _ h (born_over o Hrows) Hh).
    destruct o as [r|]; simpl is_mutant_of; [destruct (Nat.eqb_spec r row) as [->|]|]; cbn [born] in *; lra.
  Qed.

  Lemma each_child_over : Forall (distribution_over is_string) (map child (seq 0 N)).
  Proof.
    apply Forall_map, Forall_forall. intros number H. apply (child_has_share number number); trivial. now apply in_seq0.
  Qed.

  Lemma children_over : distribution_over (fun Q => length Q = N /\ Forall is_string Q) (children mates how P).
  Proof. apply independently_over; [now rewrite map_length, seq_length|apply each_child_over]. Qed.

  (** The best child gains at least (1 - p) / 2 times what a mutation of any one parent does. *)
  Theorem best_child x (gain : bits -> nat) : In x P ->
    (1 - crossover_rate mates) * expected (mutation how x) (fun y => rational (gain y)) <=
    2 * expected (children mates how P) (fun Q => rational (list_max (map gain Q))).
  Proof.
    intros (row & Hrow & <-)%(In_nth _ _ []).
    pose proof (best_of_shares _ _ gain (born_over (Mutant row) Hrow) _ _ _ (fun i => child_has_share row i Hrow)) as H.
    unfold share in H. rewrite mutants_of_a_row in H by trivial. apply (Qle_trans _ _ _ H), Qmult_le_compat_r; [lra|].
    apply (expected_nonneg _ _ _ children_over). intros. apply rational_nonneg.
  Qed.

  (** Without crossover: if a parent's mutation succeeds with probability 1 / wait, some child does with 1 / (1 +
      wait). *)
  Lemma some_child x event wait : crossover_rate mates == 0 -> In x P -> 0 <= wait ->
    1 <= wait * probability (mutation how x) event ->
      1 <= (1 + wait) * probability (children mates how P) (existsb event).
  Proof.
    intros none (row & Hrow & <-)%(In_nth _ _ []) Hwait single.
    pose proof (some_trial_succeeds _ _ event each_child_over) as some. cbv zeta in some. rewrite map_map in some.
    change (independently _) with (children mates how P) in some.
    assert (part : probability (mutation how (nth row P [])) event <=
      sum (map (fun i => probability (child i) event) (seq 0 N))).
    { eapply Qle_trans; [|apply (sum_le (fun i => probability (mutation how (nth row P [])) event * share row i))].
      - unfold share. rewrite sum_scale, mutants_of_a_row, none by trivial. lra.
      - intros i Hi. rewrite Qmult_comm. apply (child_has_share row i Hrow Hi). intros y. now destruct (event y). }
    pose proof (probability_range _ _ (existsb event) children_over) as Hq.
    set (s := sum _) in *. set (q := probability (children _ _ _) _) in *.
    assert (1 <= wait * s) by nra. assert (0 <= (1 - q) * (wait * s - 1)) by nra. nra.
  Qed.
End Children.
