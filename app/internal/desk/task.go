package desk

import (
	"context"
	"log"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// Patience is how long work that the user did not ask for may run. After that it
// shows what it has, and offers to go on.
const Patience = 4 * time.Second

// A Run is what a task's work is given. The work must touch nothing else that the
// window uses.
type Run[T any] struct {
	Net    *flat.Net
	Budget analysis.Budget
	// Early shows a partial result while the work goes on.
	Early func(T)
}

// Status is the state of a task, whatever its result.
type Status struct {
	Running  bool
	Progress analysis.Progress
	Cut      bool  // the last run was stopped, by the user or by Patience
	Err      error // the last run failed or panicked
	Stale    bool  // the result is for an earlier net
}

// A Task runs an analysis of a sheet's net in the background, one run at a time.
// A result for a net that has been rewritten meanwhile is dropped.
type Task[T any] struct {
	// Result is the latest, which is about Net. Net is nil until there is one.
	Result T
	Net    *flat.Net

	sheet     *Sheet
	work      func(context.Context, Run[T]) (T, error)
	onResult  func()
	onStatus  []func()
	status    Status
	following bool
	tried     *flat.Net // the net of the latest run
	run       int
	cancel    context.CancelFunc
}

// NewTask returns a task that has not started. It calls onResult when Result, or
// whether it is stale, has changed.
func NewTask[T any](s *Sheet, work func(context.Context, Run[T]) (T, error), onResult func()) *Task[T] {
	t := &Task[T]{sheet: s, work: work, onResult: onResult, cancel: func() {}}
	s.On(Closed, t.abandon)
	s.On(Rewritten, func() {
		t.abandon()
		t.status = Status{Stale: t.Net != nil}
		if t.following {
			t.start(Patience)
		}
		t.onResult()
		t.report()
	})
	return t
}

// Status returns the state of the task.
func (t *Task[T]) Status() Status { return t.status }

// Fresh reports whether there is a result for the current net.
func (t *Task[T]) Fresh() bool { return t.Net != nil && !t.status.Stale }

// OnStatus calls f whenever the status changes.
func (t *Task[T]) OnStatus(f func()) { t.onStatus = append(t.onStatus, f) }

func (t *Task[T]) report() {
	for _, f := range t.onStatus {
		f()
	}
}

// Follow says whether the task keeps up with the edits, running for at most
// Patience after each.
func (t *Task[T]) Follow(on bool) {
	if t.following = on; on && t.tried != t.sheet.Flat() {
		t.start(Patience)
		t.report()
	}
}

// SetWork replaces the work, as when the user changes a setting, and runs it for
// at most Patience.
func (t *Task[T]) SetWork(work func(context.Context, Run[T]) (T, error)) {
	t.work = work
	t.start(Patience)
	t.report()
}

// Start runs the work again, for as long as it takes.
func (t *Task[T]) Start() {
	t.start(0)
	t.report()
}

// Stop asks the work to return what it has.
func (t *Task[T]) Stop() { t.cancel() }

func (t *Task[T]) abandon() {
	t.cancel()
	t.run, t.tried = t.run+1, nil
}

func (t *Task[T]) start(limit time.Duration) {
	t.abandon()
	n, run, work := t.sheet.Flat(), t.run, t.work
	t.tried, t.status = n, Status{Running: true, Stale: t.status.Stale}
	ctx, cancel := context.WithCancel(context.Background())
	if limit > 0 {
		cancel()
		ctx, cancel = context.WithTimeout(context.Background(), limit)
	}
	t.cancel = cancel
	ifLatest := func(f func()) {
		if t.run == run {
			f()
			t.report()
		}
	}
	post := func(f func()) { t.sheet.Do(func() { ifLatest(f) }) }
	r := Run[T]{Net: n, Early: func(result T) { post(func() { t.accept(result, n) }) }}
	r.Budget.Workers = max(runtime.GOMAXPROCS(0)-1, 1) // one core stays with the window
	r.Budget.Progress = func(p analysis.Progress) { post(func() { t.status.Progress = p }) }
	t.sheet.working++
	go func() {
		defer cancel()
		result, err := Guard(func() (T, error) { return work(ctx, r) })
		cut := ctx.Err() != nil
		// One message, so that the sheet is idle as soon as its last result shows.
		t.sheet.Do(func() {
			t.sheet.working--
			ifLatest(func() { t.finish(result, n, cut, err) })
		})
	}()
}

func (t *Task[T]) finish(result T, n *flat.Net, cut bool, err error) {
	t.status.Running, t.status.Cut, t.status.Err = false, cut, err
	if err != nil {
		var none T
		result, n = none, nil
	}
	t.accept(result, n)
}

func (t *Task[T]) accept(result T, n *flat.Net) {
	t.Result, t.Net, t.status.Stale = result, n, false
	t.onResult()
}

// Panicked starts the log's entry for a panic.
const Panicked = "panic:"

// Guard calls f, and turns a panic into an error so that the document survives it.
func Guard[T any](f func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Printf("%s%v\n%s", Panicked, cause, debug.Stack())
			err = words.Errorf("this failed through a bug in Jeton (%v); your net is unharmed", cause)
		}
	}()
	return f()
}
