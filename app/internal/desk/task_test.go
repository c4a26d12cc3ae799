package desk

import (
	"context"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"github.com/jeton/jeton/app/internal/document"
	"github.com/jeton/jeton/model"
)

// queue is a host that only carries work over from the background.
type queue struct {
	Host
	work chan func()
}

func (q queue) Do(f func()) { q.work <- f }

// newTestSheet returns an empty sheet, and a function that waits for its tasks to end.
func newTestSheet(t *testing.T) (s *Sheet, settle func()) {
	test.NewTempApp(t)
	q := queue{work: make(chan func())}
	s = NewSheet(q, document.New("test", model.New()))
	return s, func() {
		for !s.Idle() {
			(<-q.work)()
		}
	}
}

func TestAResultForAnOlderNetIsDropped(t *testing.T) {
	s, settle := newTestSheet(t)
	var seen []int
	var task *Task[int]
	task = NewTask(s, func(ctx context.Context, r Run[int]) (int, error) {
		if len(r.Net.Places) == 0 {
			<-ctx.Done() // the edit must cancel this
		}
		return len(r.Net.Places), nil
	}, func() {
		if task.Fresh() {
			seen = append(seen, task.Result)
		}
	})
	task.Follow(true)
	s.Change("Add", func(e *model.Edit) { e.Add(model.Place{Node: model.Node{Name: "p"}}) })
	settle()
	if len(seen) != 1 || seen[0] != 1 {
		t.Errorf("the results shown were %v, want only 1", seen)
	}
	s.Change("Move", func(e *model.Edit) { e.MoveTo(s.Net().PlaceNamed("p"), model.Point{X: 500}) })
	if !task.Fresh() || task.Status().Running {
		t.Error("moving a node started the analysis again")
	}
}

func TestTheSheetIsIdleWhenItsLastResultShows(t *testing.T) {
	s, settle := newTestSheet(t)
	var idle []bool
	NewTask(s, func(context.Context, Run[int]) (int, error) { return 1, nil }, func() { idle = append(idle, s.Idle()) }).Start()
	settle()
	if !slices.Equal(idle, []bool{true}) {
		t.Errorf("idle at each result: %v", idle)
	}
}

func TestAPanicBecomesAMessage(t *testing.T) {
	s, settle := newTestSheet(t)
	task := NewTask(s, func(context.Context, Run[int]) (int, error) { panic("out of range") }, func() {})
	task.Start()
	settle()
	if err := task.Status().Err; err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("the error is %v", err)
	}
}
