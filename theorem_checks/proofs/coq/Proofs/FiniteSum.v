(** On a front with two objectives, at most two tCDs are infinite and the others sum to at most 4. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.ProofSteps Proofs.Basics Proofs.Lemma1.

Lemma sum_plus {A} (g h : A -> Q) L : sum (map (fun x => g x + h x) L) == sum (map g L) + sum (map h L).
Proof. induction L; simpl; lra. Qed.

Lemma sum_incl {A} (g : A -> Q) L :
  NoDup L -> forall M, incl L M -> (forall x, 0 <= g x) -> sum (map g L) <= sum (map g M).
Proof.
  induction 1 as [|a L Ha _ IH]; intros M Hincl Hg; [now apply sum_nonneg|].
  apply incl_cons_inv in Hincl as [(M1 & M2 & ->)%in_split Hincl].
  assert (E : sum (map g (M1 ++ a :: M2)) == g a + sum (map g (M1 ++ M2))) by (clear; induction M1; simpl; lra).
  rewrite E. apply Qplus_le_r, IH; [|assumption]. intros x Hx. pose proof (Hincl x Hx) as H.
  rewrite in_app_iff in *. simpl in H. intuition congruence.
Qed.

Lemma sum_constant {A} q (L : list A) : sum (map (fun _ => q) L) == q * rational (length L).
Proof.
  unfold rational. induction L as [|a L IH]; [simpl; ring|].
  cbn [length]. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. simpl. rewrite IH. ring.
Qed.

Lemma length_drop_at_least x F : NoDup F -> (length F <= S (length (drop x F)))%nat.
Proof.
  intros HF. apply (@NoDup_incl_length _ F (x :: drop x F) HF). intros y Hy. simpl. rewrite in_drop.
  destruct (Nat.eq_dec y x); auto.
Qed.

Lemma before_neighbour a b L M : NoDup (L ++ a :: b :: M) -> In a (before b (L ++ a :: b :: M)).
Proof.
  induction L as [|x L IH]; simpl; intros [Hnew H]%NoDup_cons_iff.
  - destruct (Nat.eqb_spec a b) as [->|]; simpl in *; tauto.
  - destruct (Nat.eqb_spec x b) as [->|]; [|right; auto]. rewrite in_app_iff in Hnew. simpl in Hnew. tauto.
Qed.

Lemma share_at_most_one d r : 0 <= d <= r -> d / r <= 1.
Proof.
  intros H. destruct (Qlt_le_dec 0 r); [apply Qle_shift_div_r; lra|]. setoid_replace d with 0 by lra. unfold Qdiv. lra.
Qed.

Definition finite_part (d : distance) : Q := match d with Finite q => q | Infinite => 0 end.

Section Front.
  Variables (R : list vector) (o : orders) (F : list nat).
  Hypotheses (HF : NoDup F) (Ho : legal_orders 2 R o F) (Hfront : is_front 2 R F).
  Local Notation f i x := (objective i (value R x)).

  Lemma trade_off i x y : (i < 2)%nat -> In x F -> In y F -> f i x <= f i y -> f (1 - i) y <= f (1 - i) x.
  Proof.
    intros Hi Hx Hy Hle. apply Qnot_lt_le. intros Hlt.
    assert (H : same 2 (value R y) (value R x) = true).
    { apply weakly_not_strictly; [|auto]. apply weakly_dominates_iff. intros j Hj.
      assert (j = i \/ j = 1 - i)%nat as [->| ->] by lia; lra. }
    rewrite same_iff in H. rewrite (H (1 - i)%nat) in Hlt by lia. lra.
  Qed.

  (** The front lies on a line: the L1 distance of two rows is the difference of their positions. *)
  Let position (i x : nat) : Q := f i x / range R o i - f (1 - i) x / range R o (1 - i).

  Lemma l1_on_line i x y :
    (i < 2)%nat -> In x F -> In y F -> f i x <= f i y -> l1 2 R o y x == position i y - position i x.
  Proof.
    intros Hi Hx Hy Hle. pose proof (trade_off i x y Hi Hx Hy Hle) as Hge. unfold l1, position.
    assert (i = 0 \/ i = 1)%nat as [->| ->] by lia; cbn [seq map sum fold_right Nat.sub] in *.
    - rewrite Qabs_pos, Qabs_neg by lra. unfold Qdiv. ring.
    - rewrite Qabs_neg, Qabs_pos by lra. unfold Qdiv. ring.
  Qed.

  Lemma l1_at_most_two x y : In x F -> In y F -> l1 2 R o x y <= 2.
  Proof.
    intros Hx Hy. apply (sum_le _ (fun _ => 1) (seq 0 2)). intros i Hi%in_seq0.
    apply share_at_most_one. split; [apply Qabs_nonneg | now apply (within_range Ho)].
  Qed.

  Let term (i x : nat) : Q := finite_part (tcd_term 2 R o x i).

  (** Each term is at most the distance to the row just before, and these distances telescope. *)
  Lemma terms_telescope i : (i < 2)%nat -> forall M L a, o i = L ++ a :: M ->
    sum (map (term i) M) <= position i a - position i (last (a :: M) 0%nat).
  Proof.
    intros Hi. induction M as [|b M IH]; intros L a E; [simpl; lra|].
    assert (Hab : In a (before b (o i))).
    { rewrite E. apply before_neighbour. rewrite <- E. apply (Permutation_NoDup (l := F)); [now apply Ho | easy]. }
    assert (Hb : In b F) by (apply (in_order Ho i b Hi); rewrite E, in_app_iff; simpl; auto).
    assert (Hstep : term i b <= position i a - position i b).
    { rewrite <- l1_on_line; eauto using (before_in Ho), (before_is_better Ho).
      apply (@term_at_most 2 R) in Hab. unfold term. destruct (tcd_term 2 R o b i); [now apply at_most_finite | easy]. }
    specialize (IH (L ++ [a]) b). rewrite <- app_assoc in IH. specialize (IH E).
    change (term i b + sum (map (term i) M) <= position i a - position i (last (b :: M) 0%nat)). lra.
  Qed.

  Lemma finite_term_nonneg i x : (i < 2)%nat -> 0 <= term i x.
  Proof.
    intros H%(term_nonneg Ho x). unfold term. destruct (tcd_term 2 R o x i); [now apply at_most_finite | easy].
  Qed.

  Lemma terms_sum i G : (i < 2)%nat -> NoDup G -> incl G F -> sum (map (term i) G) <= 2.
  Proof.
    intros Hi HG Hincl. apply Qle_trans with (sum (map (term i) (o i))).
    { apply sum_incl; auto using finite_term_nonneg. intros x Hx. apply (in_order Ho); auto. }
    destruct (o i) as [|a M] eqn:E; [easy|].
    assert (Ha : In a F) by (apply (in_order Ho i a Hi); rewrite E; now left).
    pose proof (proj2 (ends_in Ho i a Hi Ha)) as Hlast. pose proof (proj2 (between_ends Ho i a Hi Ha)) as Hle.
    pose proof (terms_telescope i Hi M [] a E) as Hsum. rewrite <- E, <- l1_on_line in Hsum by assumption.
    assert (Hfirst : term i a = 0) by (unfold term, tcd_term; rewrite E; simpl; now rewrite Nat.eqb_refl).
    pose proof (l1_at_most_two _ _ Ha Hlast). simpl. rewrite Hfirst. lra.
  Qed.

  Lemma finite_parts_sum G : NoDup G -> incl G F -> sum (map (fun x => finite_part (tcd 2 R o x)) G) <= 4.
  Proof.
    intros HG Hincl. apply Qle_trans with (sum (map (fun x => term 0 x + term 1 x) G)).
    - apply sum_le. intros x _. generalize (finite_term_nonneg 0 x ltac:(lia)) (finite_term_nonneg 1 x ltac:(lia)).
      unfold term, tcd. simpl. destruct (tcd_term 2 R o x 0), (tcd_term 2 R o x 1); simpl; lra.
    - rewrite sum_plus. apply (Qplus_le_compat _ 2 _ 2); apply terms_sum; auto.
  Qed.

  Lemma only_heads_infinite x : In x F -> x <> hd 0%nat (o 0%nat) -> x <> hd 0%nat (o 1%nat) ->
    tcd 2 R o x = Finite (finite_part (tcd 2 R o x)).
  Proof.
    intros Hx H0 H1.
    assert (H : forall i, (i < 2)%nat -> x <> hd 0%nat (o i) -> exists q, tcd_term 2 R o x i = Finite q).
    { intros i Hi Hne. destruct (@term_cases 2 R o x i) as [[E _]|(y & _ & E)]; [|eauto].
      apply (in_order Ho i x Hi) in Hx. destruct (o i) as [|a L]; [destruct Hx|].
      simpl in *. destruct (Nat.eqb_spec a x); congruence. }
    unfold tcd. simpl. apply H in H0 as [p ->], H1 as [q ->]; auto.
  Qed.

  (** Among more than K rows, the least tCD is at most 4/(K-1). *)
  Lemma least_is_small G K d : NoDup G -> incl G F -> (2 <= K < length G)%nat ->
    (forall x, In x G -> at_most d (tcd 2 R o x) = true) -> at_most d (Finite (4 / rational (K - 1))) = true.
  Proof.
    intros HG Hincl HK Hleast. set (inner := drop (hd 0%nat (o 0%nat)) (drop (hd 0%nat (o 1%nat)) G)).
    assert (Hmany : (K - 1 <= length inner)%nat).
    { pose proof (length_drop_at_least (hd 0%nat (o 1%nat)) G HG).
      enough (length (drop (hd 0%nat (o 1%nat)) G) <= S (length inner))%nat by lia.
      now apply length_drop_at_least, NoDup_filter. }
    assert (Hinner : forall x, In x inner -> at_most d (Finite (finite_part (tcd 2 R o x))) = true).
    { intros x [[Hx H1]%in_drop H0]%in_drop. rewrite <- only_heads_infinite; auto. }
    destruct d as [q|]; [|destruct inner as [|x ?]; [simpl in Hmany; lia | apply (Hinner x); now left]].
    assert (Hsum : q * rational (length inner) <= 4).
    { rewrite <- sum_constant. eapply Qle_trans; [|apply (finite_parts_sum inner)].
      - apply sum_le. intros x Hx. now apply at_most_finite, Hinner.
      - now apply NoDup_filter, NoDup_filter.
      - intros x [[Hx _]%in_drop _]%in_drop. auto. }
    assert (0 < rational (K - 1)) by (apply (rational_lt 0); lia). apply rational_le in Hmany.
    apply at_most_finite, Qle_shift_div_l; [assumption | destruct (Qlt_le_dec 0 q); nra].
  Qed.
End Front.

Theorem finite_sum_holds : finite_sum.
Proof.
  intros R F o HF Ho Hfront. apply (finite_parts_sum R o F); auto using incl_refl.
  intros x y Hx. now apply not_dominated_iff, Hfront.
Qed.
