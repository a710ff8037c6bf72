package engine

// Event is one moment of a run. It may be kept, but its slices may be shared
// with other events and must not be changed.
type Event struct {
	Step      int // counts the run's events from 0
	Iteration int // the outer iteration; 0 before the first, and in a warm start
	Round     int // the round of the innermost loop, from 1; 0 outside of one
	Rounds    int // the most that loop can take, if known

	Warm WarmProgress

	Phase Phase
	Kind  Kind
	Stack []Routine // the calls under way, outermost first
	Calls []int     // for each routine in Stack but the last, the line at which it called the next
	Line  int       // in the innermost routine's pseudocode, numbered as in the paper

	Objective float64 // f at the current x
	Error     float64
	Passes    float64 // products with A or Aᵀ so far, or the like in other work

	Vars Vars

	// Columns are the ones that the event singles out: truncated, cut, or
	// handed to MWUbasic.
	Columns []int

	// Recursion says that MWUbasic is solving Columns apart, for MWUfull.
	Recursion bool

	// Checks holds the lemmas that bear on this event, under Options.Checks.
	Checks []Check

	// The vectors are set under Options.Vectors, where the solver has them.
	// They have one value per column, except in a Recursion, where
	// Weights, Delta and Center have one per entry of Columns.
	X       []float64 // the log column factors; -Inf where a column is off
	Weights []float64 // MWU's w
	Delta   []float64 // the step δ that is proposed or taken
	Center  []float64 // the box's centre α; nil for 0
	Coupled []float64 // linear coupling's point between y, which is X, and z
	Mirror  []float64 // linear coupling's z

	// Factors is set under Options.Vectors where the rows are not exact, as
	// after RAS has scaled the columns. It is nil where X with exact rows is
	// the whole truth.
	Factors *Factors

	// Residuals are those of the latest CG solve, relative to its first.
	Residuals []float64
}

// Routine returns the innermost routine.
func (e Event) Routine() Routine { return e.Stack[len(e.Stack)-1] }

// Vars holds the solver's scalars. Those that it does not have are 0.
type Vars struct {
	Norm     float64 // ‖x‖∞
	Diameter float64 // N, if there is one
	Radius   float64 // the box's half-width R, or how far Newton trusts its model

	Tau, Rate float64 // linear coupling's τ and α

	K, Rho, Eta float64
	Cap         float64 // line 22 counts no more of |δ−α| than this
	MaxWeight   float64
	Reach       float64 // ‖δ−α‖∞
	Average     float64 // the same for the rounds' running average
	Model       float64 // ⟨∇,δ⟩ + q·δᵀHδ
	Multiplier  float64 // of the ball's constraint; 0 when δ is inside
	InsideBall  bool    // a round's δ is the model's own minimum: the ball does not bind
	Cuts        int     // |S|

	Slope, Curvature float64 // ⟨∇,v⟩ and vᵀHv, which line 9 tests

	StepLength float64 // x moved by this multiple of δ
	Change     float64 // in f; that of a short step is computed without cancellation

	Damping    float64 // Newton's s
	InnerSteps int     // of CG or accelerated descent; an exact solve counts as one
	Factored   bool    // CG has a Cholesky factor in place of the diagonal
	Symmetric  bool    // the step is Newton's for X = Y

	Sparsifier Sparsifier
}

// Sparsifier describes the latest H under Options.Sparsify, and is otherwise zero.
type Sparsifier struct {
	// The two are equal when sampling would not have paid, and H is exact.
	EdgesBefore, EdgesAfter int

	// Low·H ⪯ ∇²f ⪯ High·H, as measured.
	Low, High float64
}

// Kind says what happened at an event.
type Kind uint8

// The kinds of event. Lines are those of Algorithm 7 unless said otherwise.
const (
	KindStart       Kind = iota
	KindIterate          // x moved
	KindDone             // the last event of every run
	KindColumns          // RAS scaled the columns by exp(Delta); the rows are off until the next event
	KindCouple           // Algorithm 1, line 4
	KindGradient         // Algorithm 1, line 5
	KindRestart          // linear coupling, or Algorithm 2, starts over
	KindWarmDone         // the warm start is over
	KindModel            // the gradient, H and the box are ready
	KindDescend          // some steps of Scaling2's accelerated descent
	KindRound            // an MWU round solved over its ball
	KindReweight         // and updated its weights
	KindTruncate         // line 22 clipped a loss
	KindCut              // line 19
	KindRecurse          // line 11
	KindSplice           // line 12
	KindReturn           // MWUbasic returned its average
	KindExitAverage      // line 26
	KindExitCut          // line 28
	KindFallback         // MWUfull's direction did not descend, so MWUbasic takes over
	KindReject           // a step did not lower f and was not taken
	KindBlocks           // Newton set the vanishing entries aside
	KindSolve            // CG found a Newton direction
)

var kindNames = []string{
	"start", "iterate", "done", "columns", "couple", "gradient", "restart", "warm-done", "model", "descend",
	"round", "reweight", "truncate", "cut", "recurse", "splice", "return", "exit-average", "exit-cut",
	"fallback", "reject", "blocks", "solve",
}

func (k Kind) String() string { return nameOf(k, kindNames) }

// ParseKind is the inverse of String.
func ParseKind(name string) (Kind, error) { return parseName[Kind]("kind of event", name, kindNames) }
