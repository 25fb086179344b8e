(** Under uniform removal among ties, copies beyond the first of each value share the removals evenly. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Survival Proofs.Lemma1 Proofs.Expectation.

Lemma places_over k :
  Forall (distribution_over (fun _ => True)) (map (fun count => uniform (seq 0 (S count))) (seq 0 k)).
Proof.
  apply Forall_map, Forall_forall. intros count _. apply (over_weaken _ _ _ (index_over _ (Nat.lt_0_succ count))).
  trivial.
Qed.

Lemma uniform_picks_over k :
  distribution_over (fun picks => forall F tied, tied <> [] -> In (picks F tied) tied) (uniform_picks k).
Proof.
  assert (first : forall tied, tied <> [] -> In (hd 0%nat tied) tied) by (intros [|]; simpl; tauto).
  induction k as [|k IH]; [apply surely_over; auto|]. cbn [uniform_picks].
  apply (bind_over _ _ _ _ (independently_over _ _ _ eq_refl (places_over (S k)))). intros places _.
  apply (bind_over _ _ _ _ IH). intros later Hlater. apply surely_over. intros F tied some.
  destruct (length F =? S k)%nat; [|auto].
  destruct (nth_in_or_default (nth (length tied - 1) places 0%nat) tied (hd 0%nat tied)) as [| ->]; auto.
Qed.

Lemma plain_is_lawful B N how sorts : (1 <= N)%nat -> legal_sorting B sorts -> lawful B (plain_nsga2 N how sorts).
Proof.
  intros HN legal. split; [trivial|]. split; [easy|]. intros t R. apply (bind_over _ _ _ _ (uniform_picks_over _)).
  intros picks Hpicks. apply surely_over. split; [apply legal|exact Hpicks].
Qed.

Lemma map_by_index {X Y} (g : X -> Y) d L : map (fun i => g (nth i L d)) (seq 0 (length L)) = map g L.
Proof. induction L as [|a L IH]; [trivial|]. cbn [length seq map]. now rewrite <- seq_shift, map_map, <- IH. Qed.

(** The first removal from k rows is uniform among the tied ones, and the later removals are independent of it. *)
Lemma first_pick k F tied (g : nat -> (list nat -> list nat -> nat) -> Q) :
  length F = S k -> (0 < length tied <= S k)%nat ->
  (forall x p q, In x tied -> (forall G some, (length G <= k)%nat -> p G some = q G some) -> g x p == g x q) ->
  expected (uniform_picks (S k)) (fun picks => g (picks F tied) picks) ==
  sum (map (fun x => expected (uniform_picks k) (g x)) tied) / rational (length tied).
Proof.
  intros HF Htied later_only. set (h x := expected (uniform_picks k) (g x)). cbn [uniform_picks]. rewrite expected_bind.
  rewrite (expected_ext _ _ (fun places => h (nth (nth (length tied - 1) places 0%nat) tied (hd 0%nat tied)))).
  - rewrite (expected_nth _ _ 0%nat (fun i => h (nth i tied (hd 0%nat tied))) (places_over (S k)))
      by (rewrite map_length, seq_length; lia).
    rewrite (nth_indep _ [] (uniform (seq 0 1))) by (rewrite map_length, seq_length; lia).
    rewrite (map_nth (fun count => uniform (seq 0 (S count)))), seq_nth by lia.
    replace (S (0 + _)) with (length tied) by lia.
    now rewrite expected_uniform, map_by_index, seq_length.
  - intros places. rewrite expected_bind. apply expected_ext. intros later. rewrite expected_surely, HF, Nat.eqb_refl.
    apply later_only.
    + destruct (nth_in_or_default (nth (length tied - 1) places 0%nat) tied (hd 0%nat tied)) as [| ->]; trivial.
      destruct tied; [easy|now left].
    + intros G some HG. destruct (Nat.eqb_spec (length G) (S k)); [lia|trivial].
Qed.

Lemma sum_split {X} (w : X -> Q) test L :
  sum (map w L) == sum (map w (filter test L)) + sum (map w (filter (fun x => negb (test x)) L)).
Proof. induction L as [|a L IH]; simpl; [|destruct (test a); simpl]; lra. Qed.

Lemma sum_drop (w : nat -> Q) x F : NoDup F -> In x F -> sum (map w (drop x F)) == sum (map w F) - w x.
Proof.
  induction 1 as [|y F Hy _ IH]; [easy|]. unfold drop in *. simpl. destruct (Nat.eqb_spec y x) as [->|]; simpl.
  - intros _. rewrite filter_all; [ring|]. intros z Hz. apply negb_true_iff, Nat.eqb_neq. congruence.
  - intros [|Hx]; [easy|]. rewrite IH by trivial. ring.
Qed.

Lemma filter_shorter {X} (test : X -> bool) L : (length (filter test L) <= length L)%nat.
Proof. induction L as [|a L IH]; simpl; [|destruct (test a); simpl]; lia. Qed.

Section Removal.
  Variables (how : removal) (m : nat) (R : list vector) (N : nat) (sorts : list nat -> orders).
  Hypotheses (Hm : (1 <= m)%nat) (HN : (1 <= N)%nat) (legal : forall F, NoDup F -> legal_orders m R (sorts F) F).

  (** Each row has a weight, and rows of different values weigh at most [distinct] together. *)
  Variables (w : nat -> Q) (distinct : Q).
  Hypothesis nonnegative : forall x, 0 <= w x.
  Hypothesis distinct_bound : forall G, NoDup G -> incl G (rows R) ->
    (forall x y, In x G -> In y G -> same m (value R x) (value R y) = true -> x = y) -> sum (map w G) <= distinct.

  Let going picks := removals tcd how m R {| sort := sorts; pick := picks |}.
  Let table (G F : list nat) := map (fun x => (x, tcd m R (sorts G) x)) F.
  Let weight_left count G F picks :=
    sum (map w (filter (fun x => negb (existsb (Nat.eqb x) (map fst (going picks count (table G F))))) F)).
  Let least G F := minimum (map snd (table G F)).
  Let is_tied G F x := at_most (tcd m R (sorts G) x) (least G F).

  Lemma going_later p q count :
    forall present, (forall G some, (length G <= length present)%nat -> p G some = q G some) ->
    going p count present = going q count present.
  Proof.
    unfold going in *. induction count as [|count IH]; intros present alike; [trivial|]. cbn [removals pick].
    rewrite alike by now rewrite map_length. f_equal. apply IH. intros G some HG. apply alike, (Nat.le_trans _ _ _ HG).
    destruct how; unfold measured; rewrite ?map_length; apply filter_shorter.
  Qed.

  Lemma one_goes count G F picks : let x := picks F (filter (is_tied G F) F) in
    weight_left (S count) G F picks = weight_left count match how with OneShot => G |
      Sequential => drop x F end (drop x F) picks.
  Proof.
    intros x. unfold weight_left, going. cbn [removals pick]. fold (least G F).
    assert (tied : forall d L,
      map fst (filter (fun e => at_most (snd e) d) (table G L)) = filter (fun y => at_most (tcd m R (sorts G) y) d) L).
    { intros d L. induction L as [|a L IH]; simpl; [|destruct at_most; simpl]; now rewrite ?IH. }
    rewrite tied. unfold table. rewrite table_rows. change (picks F _) with x. rewrite table_drop, table_rows.
    unfold drop at 3 4. do 2 f_equal. unfold drop. rewrite filter_twice. apply filter_ext. intros y.
    cbn [map fst existsb]. rewrite negb_orb. now destruct how.
  Qed.

  Lemma some_are_tied G F : F <> [] -> exists x, In x F /\ least G F = tcd m R (sorts G) x.
  Proof.
    intros some. assert (H : In (least G F) (map snd (table G F))) by (apply minimum_in; now destruct F).
    unfold table in H. rewrite map_map in H. apply in_map_iff in H as (x & ? & ?). eauto.
  Qed.

  (** Whoever is above the least distance has a positive one, which only one copy of a value has. *)
  Lemma untied_are_distinct G F : NoDup G -> NoDup F -> F <> [] -> incl F G -> incl F (rows R) ->
    sum (map w (filter (fun x => negb (is_tied G F x)) F)) <= distinct.
  Proof.
    intros Ho%legal HF (z & _ & Hz)%(some_are_tied G) inside Hrows.
    assert (positive : forall x, negb (is_tied G F x) = true -> exceeds (tcd m R (sorts G) x) 0).
    { unfold is_tied. rewrite Hz. intros x above%negb_true_iff%not_true_iff_false. apply not_true_iff_false.
      intros small.
      apply above, (at_most_trans _ _ _ small), (terms_nonneg Ho), incl_refl. }
    apply distinct_bound; [now apply NoDup_filter|now intros x [?%Hrows _]%filter_In|].
    intros x y [Hx%inside ?]%filter_In [_ ?]%filter_In. apply (positive_unique Ho); auto.
  Qed.

  Lemma excess_thins count :
    forall G F, NoDup G -> NoDup F -> incl F G -> incl F (rows R) -> length F = (count + N)%nat ->
    rational (count + N) * (expected (uniform_picks (count + N)) (weight_left count G F) - distinct) <=
      rational N * (sum (map w F) - distinct).
  Proof.
    induction count as [|count IH]; intros G F HG HF inside Hrows Hlength.
    - unfold weight_left. simpl. rewrite (expected_constant _ _ _ (uniform_picks_over N)), filter_all by trivial. lra.
    - simpl Nat.add in *. set (k := (count + N)%nat) in *. set (tied := filter (is_tied G F) F).
      set (g x := weight_left count match how with OneShot => G | Sequential => drop x F end (drop x F)).
      assert (some : F <> []) by now destruct F.
      assert (Htied : (0 < length tied <= S k)%nat).
      { split; [|rewrite <- Hlength; apply filter_shorter]. destruct (some_are_tied G F some) as (z & Hz & E).
        assert (In z tied) by (apply filter_In; unfold is_tied; rewrite E; auto using at_most_refl).
        destruct tied; [easy|simpl; lia]. }
      assert (shorter : forall x, In x tied -> In x F /\ length (drop x F) = k).
      { intros x [Hx _]%filter_In. pose proof (length_drop x F HF Hx). split; [trivial|lia]. }
      rewrite (expected_ext _ _ (fun picks => g (picks F tied) picks)) by (intros; now rewrite one_goes).
      rewrite (first_pick k F tied g Hlength Htied).
      2: { intros x p q [_ Hx]%shorter alike. unfold g, weight_left. rewrite (going_later p q); [reflexivity|].
      unfold table. now rewrite map_length, Hx. }
      assert (each : sum (map (fun x => rational k * expected (uniform_picks k) (g x) + rational N * w x) tied) <=
                     sum (map (fun _ => rational N * (sum (map w F) - distinct) + rational k * distinct) tied)).
      { apply sum_le. intros x [Hx Hk]%shorter. assert (part : incl (drop x F) F) by apply incl_filter.
        assert (NoDup (drop x F)) by now apply NoDup_filter.
        pose proof (IH match how with OneShot => G | Sequential => drop x F end (drop x F)) as bound.
        fold (g x) in bound.
        rewrite sum_drop in bound by trivial.
        enough (rational k * (expected (uniform_picks k) (g x) - distinct) <=
          rational N * (sum (map w F) - w x - distinct)) by lra.
        apply bound; trivial; destruct how; eauto using incl_tran, incl_refl. }
      rewrite sum_plus, !sum_scale, sum_constant in each.
      pose proof (untied_are_distinct G F HG HF some inside Hrows) as untied.
      pose proof (sum_split w (is_tied G F) F) as parts. fold tied in parts.
      pose proof (sum_nonneg w tied (fun x _ => nonnegative x)) as H0.
      destruct Htied as [Hz%rational_positive Hzk%rational_le].
      pose proof (rational_positive k ltac:(lia)) as Hk. pose proof (rational_positive N HN) as HN'.
      rewrite rational_S in *.
      assert (excess : sum (map w F) - distinct <= sum (map w tied)) by lra. clear untied parts IH.
      rewrite <- (Qmult_div_r (sum (map (fun x => expected _ _) tied)) (rational (length tied))) in each by lra.
      set (E := _ / rational (length tied)) in *. set (z := rational (length tied)) in *.
      set (T := sum (map w tied)) in *.
      set (X := sum (map w F) - distinct) in *. clearbody E z T X.
      assert (z * X <= (rational k + 1) * T) by nra. apply (Qmult_le_l _ _ (z * rational k)); [nra|].
      assert (0 <= rational N * ((rational k + 1) * T - z * X)) by nra.
      apply (Qmult_le_l _ _ (rational k + 1)) in each; lra.
  Qed.

  (** From a front of 2N rows, half of the weight beyond that of distinct values is left in expectation. *)
  Theorem half_is_left : is_front m R (rows R) -> length R = (N + N)%nat ->
    expected (uniform_picks (length R)) (fun picks => sum (map w (survivors tcd how m R N {| sort := sorts; pick :=
      picks |}))) <=
    (1 # 2) * (sum (map w (rows R)) + distinct).
  Proof.
    intros Hfront HR. destruct (one_front_is_critical m R N Hfront ltac:(lia)) as [none all].
    assert (Hrows : length (rows R) = (N + N)%nat) by (unfold rows; now rewrite seq_length).
    pose proof (excess_thins N (rows R) (rows R) (seq_NoDup _ _) (seq_NoDup _ _) (incl_refl _) (incl_refl _) Hrows)
      as H.
    rewrite HR, (expected_ext _ _ (weight_left N (rows R) (rows R))).
    - rewrite rational_plus in H. pose proof (rational_positive N HN). nra.
    - intros picks. unfold survivors, removed. rewrite none, all, Hrows.
      now replace (length [] + (N + N) - N)%nat with N by (simpl; lia).
  Qed.
End Removal.
