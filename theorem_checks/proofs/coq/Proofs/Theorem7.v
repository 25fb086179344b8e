(** Theorem 7: the expected time to cover the front of OneMinMax, by additive drift. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Claims Proofs.Basics Proofs.Survival Proofs.Theorem2 Proofs.OneMinMaxFacts.
From TCD Require Import Proofs.Expectation Proofs.Drift Proofs.Mutation.

Definition has (k : nat) (P : list bits) : bool := existsb (fun x => (ones x =? k)%nat) P.

Lemma has_iff k P : has k P = true <-> exists x, In x P /\ ones x = k.
Proof. unfold has. rewrite existsb_exists. now setoid_rewrite Nat.eqb_eq. Qed.

Lemma has_app k P P' : has k (P ++ P') = has k P || has k P'.
Proof. apply existsb_app. Qed.

(** Between a number that passes a test and one that fails it, there are two neighbours that differ. *)
Lemma boundary (test : nat -> bool) a b : (a <= b)%nat -> test a <> test b ->
  exists j, (j < b)%nat /\ test j <> test (S j).
Proof.
  induction 1 as [|b _ IH]; [easy|]. intros differ. destruct (bool_dec (test b) (test (S b))) as [alike|].
  - destruct IH as (j & Hj & Htest); [congruence|]. exists j. auto.
  - exists b. auto.
Qed.

Lemma forallb_false {A} (test : A -> bool) L : forallb test L = false -> exists a, In a L /\ test a = false.
Proof.
  induction L as [|a L IH]; simpl; [easy|]. intros [fails|(b & Hb & fails)%IH]%andb_false_iff; eauto.
Qed.

(** If no term rises, the sum falls by at least as much as any one term. *)
Lemma sum_gap {A} (g h : A -> Q) l a : In a l -> (forall b, In b l -> g b <= h b) ->
  sum (map g l) + (h a - g a) <= sum (map h l).
Proof.
  induction l as [|b l IH]; simpl; [easy|]. intros [->|Ha] below.
  - assert (sum (map g l) <= sum (map h l)) by (apply sum_le; auto). lra.
  - assert (g b <= h b) by auto. assert (sum (map g l) + (h a - g a) <= sum (map h l)) by auto. lra.
Qed.

Lemma harmonic_upwards n : sum (map (fun j => 1 / rational (S j)) (seq 0 n)) = harmonic n.
Proof. unfold harmonic. now rewrite <- seq_shift, map_map. Qed.

Lemma harmonic_downwards n : sum (map (fun j => 1 / rational (n - j)) (seq 0 n)) == harmonic n.
Proof.
  induction n as [|n IH]; [reflexivity|]. unfold harmonic in *. rewrite (seq_S n 1), map_app, sum_app, <- IH.
  simpl seq. rewrite <- seq_shift, map_cons, map_map. simpl. ring.
Qed.

Section Generation.
  Variables (n N : nat) (mates : mating) (how : removal) (tie_breaking : nat -> list bits -> distribution choices).
  Hypothesis lawful : forall t R, distribution_over (admissible 2 (evaluated n R)) (tie_breaking t R).

  Definition child (P : list bits) (x : bits) : distribution bits :=
    match mates with Fair => mutation x | Random => bind (uniform P) mutation end.
  Definition selected (R : list bits) (c : choices) : list bits :=
    map (fun x => nth x R []) (survivors tcd how 2 (evaluated n R) N c).

  Lemma each_child_over P : is_population n N P -> Forall (distribution_over (fun y => length y = n)) (map (child P) P).
  Proof.
    intros [_ lengths]. apply Forall_map, Forall_forall. intros x Hx. unfold child. destruct mates.
    - rewrite Forall_forall in lengths. rewrite <- (lengths x Hx). apply mutation_over.
    - apply (bind_over (fun y => length y = n)); [apply uniform_over; trivial; now intros ->|].
      intros y <-. apply mutation_over.
  Qed.

  Lemma children_over P : is_population n N P -> distribution_over (is_population n N) (children mates P).
  Proof. intros HP. apply independently_over; [rewrite map_length; apply HP|exact (each_child_over P HP)]. Qed.

  (** R_t has at least N strings of n bits. *)
  Definition is_pool (R : list bits) : Prop := (N <= length R)%nat /\ Forall (fun x => length x = n) R.

  Lemma pooled P offspring : is_population n N P -> is_population n N offspring -> is_pool (P ++ offspring).
  Proof. intros [] []. split; [rewrite app_length; lia|now apply Forall_app]. Qed.

  Lemma selected_rows R c : is_pool R -> admissible 2 (evaluated n R) c ->
    let kept := survivors tcd how 2 (evaluated n R) N c in length kept = N /\ forall x, In x kept -> (x < length R)%nat.
  Proof.
    intros [enough _] Hc. assert (Hlength : length (evaluated n R) = length R) by apply map_length.
    destruct (selects_n_rows_holds tcd how 2%nat (evaluated n R) N c) as (Hcount & _ & inside); [lia|trivial|].
    split; [trivial|]. intros x Hx%inside%in_seq. lia.
  Qed.

  Lemma selected_population R c : is_pool R -> admissible 2 (evaluated n R) c -> is_population n N (selected R c).
  Proof.
    intros HR Hc. destruct (selected_rows R c HR Hc) as [Hcount inside]. unfold selected. split.
    - now rewrite map_length.
    - apply Forall_map, Forall_forall. intros x Hx. apply (Forall_nth (fun y => length y = n)); [apply HR|auto].
  Qed.

  Lemma generation_over t P :
    is_population n N P -> distribution_over (is_population n N) (generation n N mates how tie_breaking t P).
  Proof.
    intros HP. apply (bind_over _ _ _ _ (children_over P HP)). intros offspring HQ.
    apply (bind_over _ _ _ _ (lawful t _)). intros c Hc. apply surely_over, selected_population; auto using pooled.
  Qed.

  Hypothesis large : (n + 1 <= N)%nat.

  Lemma ones_at_most P x : Forall (fun x => length x = n) P -> In x P -> (ones x <= n)%nat.
  Proof. rewrite Forall_forall. intros lengths Hx%lengths. pose proof (count_ones x). lia. Qed.

  (** Theorem 2 on OneMinMax: selection loses no number of ones. *)
  Lemma selected_has R c k : is_pool R -> admissible 2 (evaluated n R) c ->
    has k R = true -> has k (selected R c) = true.
  Proof.
    intros HR Hc (x & Hx & <-)%has_iff. pose proof HR as [enough lengths].
    destruct (step_keeps_values (omm n) how 2 (evaluated n R) N c) with (v := omm_value n (ones x))
      as (w & Hw & dominates); auto.
    - unfold evaluated. rewrite map_length. unfold bits in *. lia.
    - apply Forall_map, Forall_forall. intros y Hy. exists (ones y). eauto using ones_at_most.
    - intros vectors Hvalues Hpairs. pose proof (proj1 (omm_is_one_front_holds n) vectors Hvalues Hpairs). lia.
    - now apply (in_map (fun x => omm_value n (ones x))).
    - apply in_map_iff in Hw as (row & <- & Hrow). apply has_iff. exists (nth row R []).
      split; [now apply (in_map (fun x => nth x R []))|]. apply (selected_rows R c HR Hc) in Hrow.
      unfold value in dominates. rewrite (nth_indep _ _ (omm_value n (ones []))) in dominates
        by (unfold evaluated; now rewrite map_length).
      unfold evaluated in dominates. rewrite (map_nth (fun x => omm_value n (ones x))) in dominates.
      apply omm_weakly_dominates in dominates; eauto using ones_at_most, nth_In.
  Qed.

  (** Under either mating scheme, each parent is mutated once in expectation. *)
  Lemma expected_successes P event :
    sum (map (fun x => probability (child P x) event) P) == sum (map (fun x => probability (mutation x) event) P).
  Proof.
    unfold child. destruct mates; [reflexivity|]. rewrite sum_constant. unfold probability.
    rewrite expected_bind, expected_uniform. destruct P; [reflexivity|]. now apply Qmult_div_r.
  Qed.

  (** If a parent's mutation has k ones with probability at least 1 / wait, some child has with 1 / (1 + wait). *)
  Lemma children_find P x k wait : is_population n N P -> In x P -> 0 <= wait ->
    1 <= wait * probability (mutation x) (fun y => (ones y =? k)%nat) ->
    1 <= (1 + wait) * probability (children mates P) (has k).
  Proof.
    intros HP Hx Hwait single. set (event := fun y => (ones y =? k)%nat) in *.
    pose proof (some_trial_succeeds _ _ event (each_child_over P HP)) as some. cbv zeta in some.
    rewrite map_map, expected_successes in some.
    change (probability (independently _) _) with (probability (children mates P) (has k)) in some.
    pose proof (term_le_sum (fun x => probability (mutation x) event) P x
                  (fun y _ => proj1 (probability_range _ _ event (mutation_over y))) Hx) as part.
    cbv beta in part. pose proof (probability_range _ _ (has k) (children_over P HP)) as Hq.
    set (s := sum _) in *. set (q := probability (children _ _) _) in *.
    assert (1 <= wait * s) by nra. assert (0 <= (1 - q) * (wait * s - 1)) by nra. nra.
  Qed.

  (** The potential charges for each pair of neighbouring values j and j + 1 of which one is missing. The charge is
      the wait for a step up plus the wait for a step down. Each is at least 1, so the charge covers 1 + either. *)
  Definition joined (j : nat) (P : list bits) : bool := has j P && has (S j) P.
  Definition wait (wrong_bits : nat) : Q := 3 * rational n * (1 / rational wrong_bits).
  Definition charge (j : nat) : Q := wait (n - j) + wait (S j).
  Definition owed (P : list bits) (j : nat) : Q := if joined j P then 0 else charge j.
  Definition potential (P : list bits) : Q := sum (map (owed P) (seq 0 n)).

  Lemma wait_at_least_1 k : (1 <= k <= n)%nat -> 1 <= wait k.
  Proof.
    intros [Hk%rational_positive Hn%rational_le]. unfold wait.
    assert (rational k * (1 / rational k) == 1) by (field; lra). assert (0 < 1 / rational k) by nra. nra.
  Qed.

  Lemma charge_nonneg j : In j (seq 0 n) -> 0 <= charge j.
  Proof.
    intros Hj%in_seq. unfold charge.
    pose proof (wait_at_least_1 (n - j) ltac:(lia)). pose proof (wait_at_least_1 (S j) ltac:(lia)). lra.
  Qed.

  Lemma potential_range P : 0 <= potential P <= 6 * rational n * harmonic n.
  Proof.
    split.
    - apply sum_nonneg. intros j Hj%charge_nonneg. unfold owed. destruct (joined j P); lra.
    - apply Qle_trans with (sum (map charge (seq 0 n))).
      + apply sum_le. intros j Hj%charge_nonneg. unfold owed. destruct (joined j P); lra.
      + unfold charge, wait. rewrite sum_plus, !sum_scale, harmonic_downwards, harmonic_upwards. lra.
  Qed.

  Lemma owed_falls P P' : (forall k, has k P = true -> has k P' = true) ->
    forall j, In j (seq 0 n) -> owed P' j <= owed P j.
  Proof.
    intros kept j Hj%charge_nonneg. unfold owed. destruct (joined j P) eqn:both.
    - unfold joined in *. apply andb_true_iff in both as [->%kept ->%kept]. apply Qle_refl.
    - destruct (joined j P'); lra.
  Qed.

  (** Selection leaves the potential no higher than that of parents and children together. *)
  Lemma selection_is_free t P : is_population n N P ->
    expected (generation n N mates how tie_breaking t P) potential <=
    expected (children mates P) (fun offspring => potential (P ++ offspring)).
  Proof.
    intros HP. unfold generation. rewrite expected_bind. apply (expected_le _ _ _ _ (children_over P HP)).
    intros offspring HQ. rewrite expected_bind. apply (expected_at_most _ _ _ _ (lawful t _)). intros c Hc.
    rewrite expected_surely. apply sum_le, owed_falls. intros k. apply selected_has; auto using pooled.
  Qed.

  Lemma mutation_finds b x k : length x = n -> (1 <= count (negb b) x)%nat ->
    (forall y, length y = n -> count b y = S (count b x) -> ones y = k) ->
    1 <= wait (count (negb b) x) * probability (mutation x) (fun y => (ones y =? k)%nat).
  Proof.
    intros Hx Hwrong%rational_positive gain. pose proof (mutation_gains b x (fun y => (ones y =? k)%nat)) as bound.
    rewrite Hx in bound. specialize (bound ltac:(intros; apply Nat.eqb_eq; auto)).
    rewrite <- (Qmult_1_l (rational (count _ x))) in bound. apply (Qle_shift_div_l 1 _ _ Hwrong) in bound.
    unfold wait, Qdiv, bits in *. lra.
  Qed.

  (** If just one of j and j + 1 is there, the children have the other with probability at least 1 / charge. *)
  Lemma neighbour_found P j : is_population n N P -> (j < n)%nat -> has j P <> has (S j) P ->
    1 <= charge j * probability (children mates P) (has (if has j P then S j else j)).
  Proof.
    intros HP Hj differ. pose proof (proj2 HP) as lengths. rewrite Forall_forall in lengths.
    pose proof (wait_at_least_1 (n - j) ltac:(lia)) as up. pose proof (wait_at_least_1 (S j) ltac:(lia)) as down.
    pose proof (probability_range _ _ (has (if has j P then S j else j)) (children_over P HP)) as Hq.
    unfold charge. destruct (has j P) eqn:lower.
    - apply has_iff in lower as (x & Hx & Hones). pose proof (count_ones x) as Hcount. pose proof (lengths x Hx).
      enough (1 <= (1 + wait (n - j)) * probability (children mates P) (has (S j))) by nra.
      apply (children_find P x); trivial; [lra|]. replace (n - j)%nat with (count false x) by lia.
      apply (mutation_finds true); simpl; [lia..|]. intros y. pose proof (count_ones y). lia.
    - apply not_eq_sym, not_false_is_true, has_iff in differ as (x & Hx & Hones).
      pose proof (count_ones x) as Hcount. pose proof (lengths x Hx).
      enough (1 <= (1 + wait (S j)) * probability (children mates P) (has j)) by nra.
      apply (children_find P x); trivial; [lra|]. replace (S j) with (count true x) by lia.
      apply (mutation_finds false); simpl; [lia..|]. intros y. pose proof (count_ones y). lia.
  Qed.

  Lemma uncovered_boundary P : is_population n N P -> covers_front n P = false ->
    exists j, (j < n)%nat /\ has j P <> has (S j) P.
  Proof.
    intros [Hlength lengths] uncovered. apply forallb_false in uncovered as (k & Hk%in_seq & missing).
    change (has k P = false) in missing.
    assert (Hx : In (nth 0 P []) P) by (apply nth_In; lia). set (x := nth 0 P []) in *.
    assert (present : has (ones x) P = true) by (apply has_iff; eauto). pose proof (ones_at_most P x lengths Hx).
    destruct (Nat.le_ge_cases k (ones x)) as [order|order]; apply (boundary (fun k => has k P)) in order;
      try congruence; destruct order as (j & Hj & differ); exists j; (split; [lia|trivial]).
  Qed.

  (** The potential never rises, and at the boundary of what is covered it falls by 1 in expectation. *)
  Lemma potential_drift t P : is_population n N P ->
    expected (generation n N mates how tie_breaking t P) potential <= potential P - if covers_front n P then 0 else 1.
  Proof.
    intros HP. apply (Qle_trans _ _ _ (selection_is_free t P HP)). pose proof (children_over P HP) as HQ.
    assert (falls : forall offspring j, In j (seq 0 n) -> owed (P ++ offspring) j <= owed P j).
    { intros offspring. apply owed_falls. intros k Hk. now rewrite has_app, Hk. }
    destruct (covers_front n P) eqn:covered.
    - apply (expected_at_most _ _ _ _ HQ). intros offspring _.
      enough (potential (P ++ offspring) <= potential P) by lra. apply sum_le, falls.
    - destruct (uncovered_boundary P HP covered) as (j & Hj & differ).
      pose proof (neighbour_found P j HP Hj differ) as likely. set (k := if has j P then S j else j) in *.
      apply Qle_trans with (expected (children mates P)
        (fun offspring => if has k offspring then potential P - charge j else potential P)).
      + apply (expected_le _ _ _ _ HQ). intros offspring _.
        destruct (has k offspring) eqn:found; [|apply sum_le, falls].
        pose proof (sum_gap _ _ (seq 0 n) j ltac:(apply in_seq; lia) (falls offspring)) as gap.
        fold (potential P) (potential (P ++ offspring)) in gap. unfold owed, joined in gap. rewrite !has_app in gap.
        subst k. destruct (has j P), (has (S j) P); try easy; rewrite found in gap; simpl in gap; lra.
      + rewrite (expected_if _ _ (has k) _ _ HQ). lra.
  Qed.

  (** The bound 6 n H_n holds for both mating schemes. *)
  Lemma cover_time initial T : distribution_over (is_population n N) initial ->
    let not_yet t := probability (population n N mates how tie_breaking initial t) (fun P => negb (covers_front n P)) in
    sum (map not_yet (seq 0 T)) <= 6 * rational n * harmonic n.
  Proof.
    intros Hinitial. apply Qle_trans with (expected initial potential).
    - apply (additive_drift (generation n N mates how tie_breaking) (population n N mates how tie_breaking initial)
               (is_population n N)); auto using generation_over, potential_drift. intros P _. apply potential_range.
    - apply (expected_at_most _ _ _ _ Hinitial). intros P _. apply potential_range.
  Qed.
End Generation.

Theorem theorem_7_holds : theorem_7.
Proof.
  intros n N mates how tie_breaking initial _ large lawful Hinitial not_yet T.
  exact (cover_time n N mates how tie_breaking lawful large initial T Hinitial).
Qed.
