(** The laws of expectation and probability for finite distributions. *)

From Coq Require Import Lqa.
From TCD Require Import Model.Chance Proofs.Basics.

(** * Counts and sums *)

Lemma rational_S k : rational (S k) == rational k + 1.
Proof. unfold rational. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma rational_plus j k : rational (j + k) == rational j + rational k.
Proof. unfold rational. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma rational_mult j k : rational (j * k) == rational j * rational k.
Proof. unfold rational. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma rational_positive k : (0 < k)%nat -> 0 < rational k.
Proof. apply (rational_lt 0). Qed.

Lemma sum_app L M : sum (L ++ M) == sum L + sum M.
Proof. induction L; simpl; lra. Qed.

Lemma sum_constant {A} q (L : list A) : sum (map (fun _ => q) L) == rational (length L) * q.
Proof. induction L as [|a L IH]; [reflexivity|]. simpl. rewrite IH, rational_S. ring. Qed.

Lemma sum_plus {A} (g h : A -> Q) L : sum (map (fun a => g a + h a) L) == sum (map g L) + sum (map h L).
Proof. induction L; simpl; lra. Qed.

Lemma sum_eq {A} (g h : A -> Q) L : (forall a, In a L -> g a == h a) -> sum (map g L) == sum (map h L).
Proof. intros E. apply Qle_antisym; apply sum_le; intros a ->%E; apply Qle_refl. Qed.

Lemma sum_scale {A} q (g : A -> Q) L : sum (map (fun a => q * g a) L) == q * sum (map g L).
Proof. induction L; simpl; lra. Qed.

(** * Expectation *)

Section Laws.
  Context {A : Type}.
  Implicit Types (D : distribution A) (g h : A -> Q) (property : A -> Prop).

  Lemma expected_nil g : expected [] g = 0.
  Proof. reflexivity. Qed.

  Lemma expected_cons p a D g : expected ((p, a) :: D) g = p * g a + expected D g.
  Proof. reflexivity. Qed.

  Lemma expected_surely a g : expected (surely a) g == g a.
  Proof. unfold expected; simpl. ring. Qed.

  Lemma expected_app D E g : expected (D ++ E) g == expected D g + expected E g.
  Proof. induction D as [|[p a] D IH]; simpl app; rewrite ?expected_nil, ?expected_cons; lra. Qed.

  Lemma expected_ext D g h : (forall a, g a == h a) -> expected D g == expected D h.
  Proof. intros E. induction D as [|[p a] D IH]; [|rewrite !expected_cons, IH, E]; reflexivity. Qed.

  Lemma expected_plus D g h : expected D (fun a => g a + h a) == expected D g + expected D h.
  Proof. induction D as [|[p a] D IH]; rewrite ?expected_nil, ?expected_cons; lra. Qed.

  Lemma expected_scale D q g : expected D (fun a => q * g a) == q * expected D g.
  Proof. induction D as [|[p a] D IH]; rewrite ?expected_nil, ?expected_cons, ?IH; ring. Qed.

  Lemma expected_constant property D q : distribution_over property D -> expected D (fun _ => q) == q.
  Proof.
    intros [_ mass]. rewrite (expected_ext D _ (fun _ => q * 1)) by (intros; ring).
    rewrite expected_scale, mass. ring.
  Qed.

  (** Expectation is monotone, and only the possible outcomes matter. *)
  Lemma expected_le property D g h :
    distribution_over property D -> (forall a, property a -> g a <= h a) -> expected D g <= expected D h.
  Proof.
    intros [outcomes _] below. induction outcomes as [|[p a] D [Hp Ha] _ IH]; [apply Qle_refl|].
    rewrite !expected_cons. specialize (below a Ha). nra.
  Qed.

  Lemma expected_at_most property D g q :
    distribution_over property D -> (forall a, property a -> g a <= q) -> expected D g <= q.
  Proof. intros HD below. rewrite <- (expected_constant _ _ q HD). now apply (expected_le property). Qed.

  Lemma expected_at_least property D g q :
    distribution_over property D -> (forall a, property a -> q <= g a) -> q <= expected D g.
  Proof. intros HD above. rewrite <- (expected_constant _ _ q HD). now apply (expected_le property). Qed.

  Lemma probability_range property D event : distribution_over property D -> 0 <= probability D event <= 1.
  Proof.
    intros HD. split; [apply (expected_at_least property)|apply (expected_at_most property)];
      trivial; intros a _; destruct (event a); lra.
  Qed.

  Lemma expected_if property D event u v : distribution_over property D ->
    expected D (fun a => if event a : bool then u else v) == v + (u - v) * probability D event.
  Proof.
    intros HD. rewrite (expected_ext D _ (fun a => v + (u - v) * if event a then 1 else 0)).
    - now rewrite expected_plus, expected_scale, (expected_constant _ _ _ HD).
    - intros a. destruct (event a); ring.
  Qed.

  Lemma expected_uniform options g : expected (uniform options) g == sum (map g options) / rational (length options).
  Proof.
    unfold uniform, Qdiv. generalize (/ rational (length options)). intros q.
    induction options as [|a options IH]; simpl map; simpl sum; rewrite ?expected_nil, ?expected_cons, ?IH; ring.
  Qed.

  Lemma expected_nonneg property D g : distribution_over property D -> (forall a, 0 <= g a) -> 0 <= expected D g.
  Proof. intros HD above. now apply (expected_at_least property). Qed.

  Lemma expected_eq property D g h :
    distribution_over property D -> (forall a, property a -> g a == h a) -> expected D g == expected D h.
  Proof. intros HD E. apply Qle_antisym; apply (expected_le property); trivial; intros a ->%E; apply Qle_refl. Qed.

  Lemma expected_linear property D g u v :
    distribution_over property D -> expected D (fun a => u + v * g a) == u + v * expected D g.
  Proof. intros HD. now rewrite expected_plus, expected_scale, (expected_constant _ _ _ HD). Qed.

  Lemma expected_sum {B} D (g : B -> A -> Q) L :
    expected D (fun a => sum (map (fun b => g b a) L)) == sum (map (fun b => expected D (g b)) L).
  Proof.
    induction L as [|b L IH]; simpl; [|now rewrite expected_plus, IH].
    induction D as [|[p a] D IH]; rewrite ?expected_nil, ?expected_cons; lra.
  Qed.

  Lemma over_weaken property (weaker : A -> Prop) D :
    distribution_over property D -> (forall a, property a -> weaker a) -> distribution_over weaker D.
  Proof. intros [outcomes mass] H. split; [|trivial]. revert outcomes. apply Forall_impl. intros [p a] []; auto. Qed.

  Lemma surely_over property a : property a -> distribution_over property (surely a).
  Proof. intros Ha. split; [repeat constructor; easy|apply expected_surely]. Qed.

  Lemma uniform_over property options :
    options <> [] -> Forall property options -> distribution_over property (uniform options).
  Proof.
    intros nonempty all.
    assert (positive : 0 < rational (length options)) by now destruct options.
    split.
    - apply Forall_map. revert all. apply Forall_impl. split; trivial. apply Qle_shift_div_l; lra.
    - rewrite expected_uniform, sum_constant. field. lra.
  Qed.
End Laws.

(** The law of total expectation. *)
Lemma expected_bind {A B} (D : distribution A) (next : A -> distribution B) g :
  expected (bind D next) g == expected D (fun a => expected (next a) g).
Proof.
  induction D as [|[p a] D IH]; [reflexivity|].
  simpl bind. rewrite expected_app, expected_cons, IH. apply Qplus_inj_r.
  induction (next a) as [|[q b] E IHE]; simpl map; rewrite ?expected_nil, ?expected_cons, ?IHE; ring.
Qed.

Lemma bind_over {A B} (first : A -> Prop) (second : B -> Prop) D next :
  distribution_over first D -> (forall a, first a -> distribution_over second (next a)) ->
  distribution_over second (bind D next).
Proof.
  intros HD Hnext. split.
  - apply Forall_flat_map. generalize (proj1 HD). apply Forall_impl. intros [p a] [Hp Ha].
    apply Forall_map. generalize (proj1 (Hnext a Ha)). apply Forall_impl. intros [q b] [Hq Hb]. split; [nra|trivial].
  - rewrite expected_bind.
    apply Qle_antisym; [apply (expected_at_most first)|apply (expected_at_least first)];
      trivial; intros a Ha; rewrite (proj2 (Hnext a Ha)); apply Qle_refl.
Qed.

Lemma coin_over p : 0 <= p <= 1 -> distribution_over (fun _ => True) (coin p).
Proof. intros Hp. unfold coin. split; [repeat constructor|rewrite !expected_cons, expected_nil]; lra. Qed.

Lemma index_over k : (1 <= k)%nat -> distribution_over (fun i => i < k)%nat (uniform (seq 0 k)).
Proof. intros Hk. apply uniform_over; [now destruct k|]. apply Forall_forall. intros i. apply in_seq0. Qed.

(** * Independent draws *)

Section Independence.
  Context {A : Type}.
  Implicit Types (D : distribution A) (Ds : list (distribution A)) (property : A -> Prop).

  Lemma expected_independently D Ds g :
    expected (independently (D :: Ds)) g == expected D (fun a => expected (independently Ds) (fun l => g (a :: l))).
  Proof.
    simpl independently. rewrite expected_bind. apply expected_ext. intros a.
    rewrite expected_bind. apply expected_ext. intros l. apply expected_surely.
  Qed.

  Lemma independently_over property Ds k : length Ds = k -> Forall (distribution_over property) Ds ->
    distribution_over (fun l => length l = k /\ Forall property l) (independently Ds).
  Proof.
    intros <- all. induction all as [|D Ds HD _ IH]; simpl.
    - now apply surely_over.
    - apply (bind_over _ _ _ _ HD). intros a Ha. apply (bind_over _ _ _ _ IH). intros l [<- Hl].
      apply surely_over. auto.
  Qed.

  Lemma expected_total property Ds g : Forall (distribution_over property) Ds ->
    expected (independently Ds) (fun l => sum (map g l)) == sum (map (fun D => expected D g) Ds).
  Proof.
    induction 1 as [|D Ds HD all IH]; [simpl; now rewrite expected_surely|].
    pose proof (independently_over _ _ _ eq_refl all) as HDs.
    rewrite expected_independently. simpl sum.
    rewrite (expected_ext D _ (fun a => g a + sum (map (fun D => expected D g) Ds))).
    - now rewrite expected_plus, (expected_constant _ _ _ HD).
    - intros a. now rewrite expected_plus, IH, (expected_constant _ _ _ HDs).
  Qed.

  Lemma expected_nth property Ds d g : Forall (distribution_over property) Ds -> forall i, (i < length Ds)%nat ->
    expected (independently Ds) (fun l => g (nth i l d)) == expected (nth i Ds []) g.
  Proof.
    induction 1 as [|D Ds HD all IH]; [easy|]. intros [|i] Hi; rewrite expected_independently; simpl nth.
    - apply expected_ext. intros a. apply (expected_constant _ _ _ (independently_over _ _ _ eq_refl all)).
    - rewrite (expected_constant _ _ _ HD). now apply IH, Nat.succ_lt_mono.
  Qed.

  Lemma one_more_trial property D Ds event : distribution_over property D -> Forall (distribution_over property) Ds ->
    let q := probability (independently Ds) (existsb event) in
    probability (independently (D :: Ds)) (existsb event) == q + (1 - q) * probability D event.
  Proof.
    intros HD all q. unfold probability at 1. rewrite expected_independently, <- (expected_if _ _ _ _ _ HD).
    apply expected_ext. intros a. simpl. destruct (event a); [|reflexivity].
    apply (expected_constant _ _ 1 (independently_over _ _ _ eq_refl all)).
  Qed.

  (** If independent trials have s successes in expectation, one succeeds with probability at least s / (1 + s). *)
  Lemma some_trial_succeeds property Ds event : Forall (distribution_over property) Ds ->
    let s := sum (map (fun D => probability D event) Ds) in
    s <= probability (independently Ds) (existsb event) * (1 + s).
  Proof.
    intros all. cbv zeta. induction all as [|D Ds HD all IH]; [easy|].
    pose proof (independently_over _ _ _ eq_refl all) as HDs.
    pose proof (probability_range _ _ event HD) as Hp. pose proof (probability_range _ _ (existsb event) HDs) as Hq.
    rewrite (one_more_trial _ _ _ _ HD all). set (q := probability (independently Ds) (existsb event)) in *.
    simpl sum. set (p := probability D event) in *. set (s := sum _) in *.
    assert (0 <= (1 - q) * (p * p)) by nra.
    assert (0 <= (1 - p) * (q * (1 + s) - s)) by nra.
    assert (0 <= s).
    { apply sum_nonneg. rewrite Forall_forall in all. intros E HE%all. apply (probability_range _ _ _ HE). }
    assert (0 <= p * ((1 - q) * s)) by (apply Qmult_le_0_compat; nra).
    nra.
  Qed.
End Independence.

(** Draws that each give their best share of a common draw M. *)
Section Best.
  Context {A : Type}.
  Variables (property : A -> Prop) (M : distribution A) (g : A -> nat).
  Hypothesis HM : distribution_over property M.

  (** With probability at least a, the draw from D is one from M. *)
  Definition has_share (a : Q) (D : distribution A) : Prop :=
    0 <= a <= 1 /\ distribution_over property D /\ forall h, (forall y, 0 <= h y) -> a * expected M h <= expected D h.

  Let best (l : list A) : Q := rational (list_max (map g l)).
  Let G := expected M (fun y => rational (g y)).

  Lemma best_of_one_more a D Ds : has_share a D -> Forall (distribution_over property) Ds ->
    let old := expected (independently Ds) best in let new := expected (independently (D :: Ds)) best in
    old <= new /\ old + a * (G - old) <= new.
  Proof.
    intros (Ha & HD & share) all old new. pose proof (independently_over _ _ _ eq_refl all) as HDs.
    set (more y := expected (independently Ds) (fun l => best (y :: l))).
    assert (above : forall y, old <= more y /\ rational (g y) <= more y).
    { intros y. split; [apply (expected_le _ _ _ _ HDs)|apply (expected_at_least _ _ _ _ HDs)];
        intros l _; apply rational_le; simpl; auto using Nat.le_max_l, Nat.le_max_r. }
    assert (E : new == expected D more) by apply expected_independently.
    split; [rewrite E; apply (expected_at_least _ _ _ _ HD); intros; apply above|].
    specialize (share (fun y => - old + 1 * more y)). lapply share; [|intros y; destruct (above y); lra].
    rewrite (expected_linear _ _ _ _ _ HM), (expected_linear _ _ _ _ _ HD).
    assert (G <= expected M more) by (apply (expected_le _ _ _ _ HM); intros; apply above). nra.
  Qed.

  (** If the shares sum to s, the best draw is in expectation at least s / (1 + s) times one from M. *)
  Lemma best_of_shares {I} (share : I -> Q) (draws : I -> distribution A) L :
    (forall i, In i L -> has_share (share i) (draws i)) ->
    sum (map share L) * G <= (1 + sum (map share L)) * expected (independently (map draws L)) best.
  Proof.
    induction L as [|i L IH]; intros all; [simpl; rewrite expected_surely; change (best []) with 0; lra|].
    specialize (IH (fun j Hj => all j (in_cons _ _ _ Hj))). pose proof (all i (in_eq _ _)) as Hi.
    destruct (best_of_one_more _ _ (map draws L) Hi) as [stays rises].
    { apply Forall_map, Forall_forall. intros j Hj. apply all. now right. }
    assert (Hs : 0 <= sum (map share L)) by (apply sum_nonneg; intros j Hj; apply all; now right).
    assert (HG : 0 <= G) by (apply (expected_nonneg _ _ _ HM); intros; apply rational_nonneg).
    destruct Hi as [Ha _]. cbn [map sum fold_right]. fold (sum (map share L)).
    set (s := sum _) in *. set (a := share i) in *. set (old := expected (independently (map _ _)) _) in *.
    set (new := expected (independently (_ :: _)) best) in *. clearbody s a old new G.
    destruct (Qlt_le_dec old G); [|nra].
    assert (0 <= (s + a) * a * (G - old)) by (repeat apply Qmult_le_0_compat; lra).
    assert (0 <= (1 + s + a) * (new - (old + a * (G - old)))) by (apply Qmult_le_0_compat; lra). nra.
  Qed.
End Best.
