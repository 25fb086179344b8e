(** What non-dominated sorting and the removal loop do, for any crowding distance. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Guards Proofs.Basics.

Local Open Scope nat_scope.

Lemma divide_prefix Fs : forall room,
  let (whole, last) := divide Fs room in
  (exists rest, concat Fs = (whole ++ last) ++ rest) /\ (last = [] \/ In last Fs) /\
  length whole <= room /\ (room <= length (concat Fs) -> room <= length whole + length last).
Proof.
  induction Fs as [|F Fs IH]; intros room; simpl.
  - repeat split; auto with arith. now exists [].
  - destruct (Nat.leb_spec room (length F)).
    + simpl. repeat split; eauto with arith.
    + specialize (IH (room - length F)). destruct (divide Fs _) as [whole last].
      destruct IH as ([rest E] & Hlast & Hwhole & Hroom). rewrite !app_length. repeat split; try tauto; try lia.
      exists rest. now rewrite E, !app_assoc.
Qed.

Section Fronts.
  Variables (m : nat) (R : list vector).

  Definition best (F : list nat) : list nat := filter (fun x => negb (dominated_among m R F x)) F.

  Lemma in_best F x : In x (best F) <-> In x F /\ dominated_among m R F x = false.
  Proof. unfold best. now rewrite filter_In, negb_true_iff. Qed.

  Lemma climb F x : exists y,
    (y = x \/ In y F) /\ weakly_dominates m (value R y) (value R x) = true /\ dominated_among m R F y = false.
  Proof.
    induction F as [|a F (y & Hy & Hyx & Hbest)]; [exists x; auto using weakly_dominates_refl|].
    destruct (strictly_dominates m (value R a) (value R y)) eqn:E.
    - apply strictly_dominates_iff in E as [Hay Hya]. exists a.
      repeat split; [simpl; auto | eauto using weakly_dominates_trans |].
      rewrite not_dominated_iff in *. intros z Hz. apply not_true_iff_false. rewrite strictly_dominates_iff.
      intros [Hza Haz]. destruct Hz as [<-|Hz]; [tauto|].
      apply Hbest, not_true_iff_false in Hz. apply Hz, strictly_dominates_iff.
      split; [|intros Hyz; apply Hya]; eauto using weakly_dominates_trans.
    - exists y. simpl. rewrite E. tauto.
  Qed.

  (** Every row is weakly dominated by a non-dominated one. *)
  Lemma best_covers F x : In x F -> exists y, In y (best F) /\ weakly_dominates m (value R y) (value R x) = true.
  Proof.
    intros Hx. destruct (climb F x) as (y & Hy & ? & ?). exists y. rewrite in_best. destruct Hy; subst; auto.
  Qed.

  Lemma fronts_of_partition most : forall F, length F <= most -> Permutation F (concat (fronts_of m R most F)).
  Proof.
    induction most as [|most IH]; intros F HF; [destruct F; [constructor | inversion HF]|].
    destruct F as [|a F']; [constructor|]. cbn [fronts_of concat]. set (F := a :: F') in *.
    pose proof (filter_partition (dominated_among m R F) F) as Hsplit. rewrite <- IH; [assumption|].
    apply Permutation_length in Hsplit. rewrite app_length in Hsplit. fold (best F) in Hsplit.
    destruct (best_covers F a) as (y & Hy & _); [now left|].
    destruct (best F); [destruct Hy | cbn [length] in Hsplit; lia].
  Qed.

  Lemma fronts_of_are_fronts most : forall F G, In G (fronts_of m R most F) -> is_front m R G.
  Proof.
    induction most as [|most IH]; intros F G; [intros []|]. destruct F as [|a F]; [intros []|].
    intros [<-|H]; [|eauto]. intros x y [_ Hx]%in_best [Hy _]%in_best. rewrite not_dominated_iff in Hx. auto.
  Qed.

  Variable N : nat.

  Lemma earlier_and_critical :
    NoDup (earlier m R N ++ critical m R N) /\ incl (earlier m R N ++ critical m R N) (rows R) /\
    length (earlier m R N) <= N /\ (N <= length R -> N <= length (earlier m R N) + length (critical m R N)).
  Proof.
    assert (Hall : Permutation (rows R) (concat (fronts m R))).
    { apply fronts_of_partition. unfold rows. now rewrite seq_length. }
    unfold earlier, critical. pose proof (divide_prefix (fronts m R) N) as H.
    destruct (divide _ _) as [whole last], H as ([rest E] & _ & Hwhole & Hroom). simpl. repeat split.
    - apply (NoDup_prefix _ rest). rewrite <- E, <- Hall. apply seq_NoDup.
    - intros x Hx. rewrite Hall, E. apply in_or_app. now left.
    - assumption.
    - rewrite <- Hall in Hroom. unfold rows in Hroom. now rewrite seq_length in Hroom.
  Qed.

  Lemma critical_NoDup : NoDup (critical m R N).
  Proof. eapply NoDup_suffix, earlier_and_critical. Qed.

  Lemma critical_is_front : is_front m R (critical m R N).
  Proof.
    unfold critical. pose proof (divide_prefix (fronts m R) N) as H.
    destruct (divide _ _) as [whole last], H as (_ & [->|H] & _); [intros x y []|].
    eapply fronts_of_are_fronts, H.
  Qed.

  (** The first front is the critical one if it has N rows, and survives whole otherwise. *)
  Lemma first_front :
    (earlier m R N = [] /\ critical m R N = best (rows R)) \/
    (length (best (rows R)) < N /\ incl (best (rows R)) (earlier m R N)).
  Proof.
    unfold earlier, critical, fronts, rows. destruct (length R) as [|k]; [now left|].
    cbn [seq fronts_of divide]. fold (best (0 :: seq 1 k)). destruct (Nat.leb_spec N (length (best (0 :: seq 1 k)))).
    - now left.
    - right. destruct (divide _ _). split; [assumption | apply incl_appl, incl_refl].
  Qed.

  Lemma one_front_is_critical : is_front m R (rows R) -> N <= length R -> earlier m R N = [] /\ critical m R N = rows R.
  Proof.
    intros Hfront HN. assert (E : best (rows R) = rows R).
    { apply filter_all. intros x Hx. apply negb_true_iff, not_dominated_iff. auto. }
    destruct first_front as [H|[H _]]; rewrite E in H; [assumption|]. unfold rows in H. rewrite seq_length in H. lia.
  Qed.
End Fronts.

Section Loop.
  Variable crowding : nat -> list vector -> orders -> nat -> distance.
  Variables (how : removal) (m : nat) (R : list vector) (N : nat) (c : choices).
  Hypothesis Hc : admissible m R c.
  Let K := N - length (earlier m R N).

  (** When the rows F are left, the distances in force are those measured on [basis F]. *)
  Definition basis (F : list nat) : list nat := match how with OneShot => critical m R N | Sequential => F end.
  Definition current (F : list nat) (x : nat) : distance := crowding m R (sort c (basis F)) x.

  (** Too many rows are left in F, and x has the least distance d among them. *)
  Record goes (F : list nat) (x : nat) (d : distance) : Prop := {
    goes_crowded : K < length F;
    goes_present : In x F;
    goes_distance : at_most (current F x) d = true;
    goes_least : forall y, In y F -> at_most d (current F y) = true }.

  (** The lists of rows that the loop passes through. Induction on this is how its invariants are proved. *)
  Inductive stage : list nat -> Prop :=
  | first_stage : stage (critical m R N)
  | next_stage F x d : stage F -> In (x, d) (removed crowding how m R N c) -> goes F x d -> stage (drop x F).

  Lemma stage_filters F : stage F -> exists stays, F = filter stays (critical m R N).
  Proof.
    induction 1 as [|F x d _ [stays ->] _ _].
    - exists (fun _ => true). now rewrite filter_all.
    - eexists. apply filter_twice.
  Qed.

  Lemma stage_NoDup F : stage F -> NoDup F.
  Proof. intros [stays ->]%stage_filters. apply NoDup_filter, critical_NoDup. Qed.

  Lemma stage_incl F : stage F -> incl F (critical m R N).
  Proof. intros [stays ->]%stage_filters. apply incl_filter. Qed.

  Lemma stage_rows F : stage F -> incl F (rows R).
  Proof. intros HF x Hx. apply (earlier_and_critical m R N), in_or_app. right. now apply (stage_incl F). Qed.

  Lemma stage_is_front F : stage F -> is_front m R F.
  Proof. intros HF%stage_incl x y Hx Hy. apply (critical_is_front m R N); auto. Qed.

  Lemma stage_legal F : stage F -> legal_orders m R (sort c F) F.
  Proof. intros HF. now apply Hc, stage_NoDup. Qed.

  Lemma stage_basis F : stage F -> stage (basis F) /\ incl F (basis F).
  Proof. unfold basis. destruct how; auto using first_stage, stage_incl, incl_refl. Qed.

  Let table (F : list nat) := map (fun x => (x, current F x)) F.

  Lemma table_rows (g : nat -> distance) F : map fst (map (fun x => (x, g x)) F) = F.
  Proof. rewrite map_map. apply map_id. Qed.

  Lemma table_drop (g : nat -> distance) x F :
    filter (fun entry => negb (fst entry =? x)) (map (fun y => (y, g y)) F) = map (fun y => (y, g y)) (drop x F).
  Proof. induction F as [|a F IH]; simpl; [reflexivity|]. destruct (a =? x); simpl; now rewrite IH. Qed.

  Lemma one_removal count F : K < length F -> exists x d, goes F x d /\
    removals crowding how m R c (S count) (table F) = (x, d) :: removals crowding how m R c count (table (drop x F)).
  Proof.
    intros HK. cbn [removals]. set (d := minimum _). set (tied := filter (fun e => at_most (snd e) d) _).
    set (x := pick _ _ _). exists x, d. split.
    - assert (Hd : In d (map snd (table F))) by (apply minimum_in; destruct F; [inversion HK | discriminate]).
      assert (Hx : In x (map fst tied)).
      { apply Hc. intros E%map_eq_nil. apply in_map_iff in Hd as (e & He & Hin).
        apply (@in_nil _ e). rewrite <- E. apply filter_In. rewrite He. auto using at_most_refl. }
      apply in_map_iff in Hx as (e & <- & [(y & <- & Hy)%in_map_iff Hle]%filter_In). split; auto.
      intros z Hz. apply minimum_le. unfold table. rewrite map_map. now apply (in_map (current F)).
    - do 2 f_equal. unfold table. rewrite table_drop, table_rows. unfold current, basis. now destruct how.
  Qed.

  Let left_by (gone : list (nat * distance)) := filter (fun x => negb (existsb (Nat.eqb x) (map fst gone))).

  Lemma all_removals count : forall F, stage F -> count = length F - K ->
    let gone := removals crowding how m R c count (table F) in
    incl gone (removed crowding how m R N c) ->
    stage (left_by gone F) /\ length (left_by gone F) = length F - count /\
    forall x d, In (x, d) gone -> exists G, stage G /\ goes G x d.
  Proof.
    induction count as [|count IH]; intros F HF Hcount.
    - simpl. unfold left_by. rewrite filter_all by reflexivity. repeat split; [assumption | lia | easy].
    - destruct (one_removal count F) as (x & d & Hgoes & ->); [lia|]. intros gone [Hx Hrest]%incl_cons_inv.
      pose proof (length_drop x F (stage_NoDup F HF) (goes_present _ _ _ Hgoes)) as Hlength.
      destruct (IH (drop x F)) as (Hstage & Hleft & Hall); [now apply (next_stage F x d) | lia | assumption |].
      replace (left_by gone F) with (left_by (tl gone) (drop x F)).
      + repeat split; [assumption | simpl; lia |]. intros y e [[= <- <-]|]; eauto.
      + unfold left_by, drop. rewrite filter_twice. apply filter_ext. intros y. symmetry. apply negb_orb.
  Qed.

  (** The rows of the critical front that survive. *)
  Definition last_stage : list nat := left_by (removed crowding how m R N c) (critical m R N).

  Lemma survivors_eq : survivors crowding how m R N c = earlier m R N ++ last_stage.
  Proof. reflexivity. Qed.

  Lemma whole_loop :
    stage last_stage /\ length last_stage = Nat.min K (length (critical m R N)) /\
    forall x d, In (x, d) (removed crowding how m R N c) -> exists F, stage F /\ goes F x d.
  Proof.
    pose proof (earlier_and_critical m R N) as (_ & _ & Hearlier & _).
    assert (E : removed crowding how m R N c =
                removals crowding how m R c (length (critical m R N) - K) (table (critical m R N))).
    { unfold removed. f_equal; [lia|]. unfold table, current, basis. now destruct how. }
    pose proof (all_removals _ _ first_stage eq_refl) as H. cbv zeta in H. rewrite <- E in H.
    destruct (H (incl_refl _)) as (? & Hlength & ?). repeat split; auto. unfold last_stage. lia.
  Qed.

  Lemma last_stage_is_stage : stage last_stage.
  Proof. apply whole_loop. Qed.

  Lemma removed_goes x d : In (x, d) (removed crowding how m R N c) -> exists F, stage F /\ goes F x d.
  Proof. apply whole_loop. Qed.
End Loop.

Arguments goes_crowded {crowding how m R N c F x d}.
Arguments goes_present {crowding how m R N c F x d}.
Arguments goes_distance {crowding how m R N c F x d}.
Arguments goes_least {crowding how m R N c F x d}.
Arguments stage_filters {crowding how m R N c F}.
Arguments stage_NoDup {crowding how m R N c F}.
Arguments stage_incl {crowding how m R N c F}.
Arguments stage_rows {crowding how m R N c F}.
Arguments stage_is_front {crowding how m R N c F}.
Arguments stage_legal {crowding how m R N c} Hc {F}.
Arguments stage_basis {crowding how m R N c F}.

Theorem selects_n_rows_holds : selects_n_rows.
Proof.
  intros crowding how m R N c HN Hc. destruct (earlier_and_critical m R N) as (Hdistinct & Hrows & Hfew & Hmany).
  destruct (whole_loop crowding how m R N c Hc) as (Hstage & Hlength & _). repeat split.
  - rewrite survivors_eq, app_length. lia.
  - now apply NoDup_filter_suffix.
  - rewrite survivors_eq. apply incl_app; [apply (incl_app_inv _ _ Hrows) | apply (stage_rows Hstage)].
Qed.

Lemma parents_length values r t : runs_on values r -> length (parents r t) = size r.
Proof.
  intros (_ & _ & Hstart & Hrun). induction t as [|t IH]; [assumption|]. simpl. unfold next_population.
  rewrite map_length. apply selects_n_rows_holds; [rewrite app_length; lia | apply Hrun].
Qed.

Lemma combined_length values r t : runs_on values r -> size r <= length (combined r t).
Proof. intros Hr. unfold combined. rewrite app_length, (parents_length values) by assumption. lia. Qed.
