package desk

import (
	"context"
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

func newTestSheet(t *testing.T) (s *Sheet, arrive func()) {
	test.NewTempApp(t)
	q := queue{work: make(chan func())}
	return NewSheet(q, document.New("test", model.New())), func() { (<-q.work)() }
}

func TestAResultForAnOlderNetIsDropped(t *testing.T) {
	s, arrive := newTestSheet(t)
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
	arrive()
	arrive()
	if len(seen) != 1 || seen[0] != 1 {
		t.Errorf("the results shown were %v, want only 1", seen)
	}
	s.Change("Move", func(e *model.Edit) { e.MoveTo(s.Net().PlaceNamed("p"), model.Point{X: 500}) })
	if !task.Fresh() || task.Status().Running {
		t.Error("moving a node started the analysis again")
	}
}

func TestAPanicBecomesAMessage(t *testing.T) {
	s, arrive := newTestSheet(t)
	task := NewTask(s, func(context.Context, Run[int]) (int, error) { panic("out of range") }, func() {})
	task.Start()
	arrive()
	if err := task.Status().Err; err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("the error is %v", err)
	}
}
