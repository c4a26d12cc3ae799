package section

import (
	"context"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// A Section is one subject of a stack, under a heading that folds it away.
type Section struct {
	stack       *Stack
	heading     words.Phrase
	frame, body *fyne.Container
	ground      *ground
	follow      func(visible bool)

	unfolded, visible bool
}

// A ground tells when [kit.Section] shows or hides it.
type ground struct {
	kit.Surface
	changed func()
}

func (g *ground) Show() { g.Surface.Show(); g.changed() }
func (g *ground) Hide() { g.Surface.Hide(); g.changed() }

// Add appends a folded section, to be given its work by [Follow].
func (st *Stack) Add(heading words.Phrase) *Section {
	s := &Section{stack: st, heading: heading, frame: kit.Column(0), body: kit.Column(6), follow: func(bool) {}}
	s.ground = &ground{changed: s.update}
	s.ground.Init(s.ground, s.body)
	s.SetUnfolded(false)
	st.sections = append(st.sections, s)
	st.list.Add(s.frame)
	return s
}

// SetUnfolded unfolds or folds the section.
func (s *Section) SetUnfolded(unfolded bool) {
	s.unfolded = unfolded
	kit.Fill(s.frame, kit.Section(lang.T(s.heading), &s.unfolded, s.ground))
}

// Visible reports whether the section is unfolded in an open panel.
func (s *Section) Visible() bool { return s.visible }

func (s *Section) update() {
	if visible := s.unfolded && s.stack.open; visible != s.visible {
		s.visible = visible
		s.release()
		s.follow(visible)
		s.stack.changed()
	}
}

// release lets the selection go if it is in this section.
func (s *Section) release() {
	if s.stack.selection.section == s {
		s.stack.Clear()
	}
}

// Claim makes owner the one selected thing, until release is called.
func (s *Section) Claim(owner fyne.CanvasObject, release func()) {
	if s.stack.selection.owner != owner {
		s.stack.Clear()
		s.stack.selection = selection{s, owner, release}
		s.stack.changed()
	}
}

// Current reports whether n is the sheet's net, so that its nodes may be lit.
func (s *Section) Current(n *flat.Net) bool { return n == s.stack.sheet.Flat() }

// A Subject says what a section works out, and how it shows that. Summary and Show
// get a result with the net that it is about, which may be out of date.
type Subject[T any] struct {
	Work func(context.Context, desk.Run[T]) (T, error)
	// Summary, which may be nil, is the sentence that comes before the details.
	Summary func(*flat.Net, T) string
	Show    func(*flat.Net, T) []fyne.CanvasObject
	// Above and Below, which may be nil, stay whatever the result.
	Above, Below fyne.CanvasObject
}

// Follow makes a section keep up with the edits while it is visible.
func Follow[T any](s *Section, subject Subject[T]) *desk.Task[T] {
	var task *desk.Task[T]
	details := kit.Column(4)
	show := func() {
		if s.release(); s.visible && task.Net != nil {
			kit.Fill(details, subject.Show(task.Net, task.Result)...)
		} else {
			kit.Fill(details)
		}
	}
	task = desk.NewTask(s.stack.sheet, subject.Work, show)
	status := panel.StatusLine(task, func() string {
		if task.Net == nil || subject.Summary == nil {
			return ""
		}
		return subject.Summary(task.Net, task.Result)
	})
	for _, o := range []fyne.CanvasObject{subject.Above, panel.Inset(status), details, subject.Below, kit.Pad(0, 1)} {
		if o != nil {
			s.body.Add(o)
		}
	}
	s.follow = func(visible bool) {
		task.Follow(visible)
		show()
	}
	return task
}
