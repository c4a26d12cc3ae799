package model

// A History is the line of snapshots that a document has gone through, with
// unlimited undo and redo.
type History struct {
	steps []step
	at    int
}

type step struct {
	net   *Net
	label string // of the edit that led here
}

// NewHistory returns a history that starts at n.
func NewHistory(n *Net) *History { return &History{steps: []step{{net: n}}} }

// Net returns the current snapshot.
func (h *History) Net() *Net { return h.steps[h.at].net }

// Push makes n the current snapshot, as one step that label describes. It drops
// the steps that could be redone, unless n is the current snapshot already.
func (h *History) Push(label string, n *Net) {
	if n == h.Net() {
		return
	}
	h.at++
	clear(h.steps[h.at:])
	h.steps = append(h.steps[:h.at], step{n, label})
}

// Undoable returns the label of the step that Undo would take back.
func (h *History) Undoable() (label string, ok bool) { return h.steps[h.at].label, h.at > 0 }

// Redoable returns the label of the step that Redo would take again.
func (h *History) Redoable() (label string, ok bool) {
	if h.at+1 == len(h.steps) {
		return "", false
	}
	return h.steps[h.at+1].label, true
}

// Undo goes back one step, if there is one.
func (h *History) Undo() { h.at = max(h.at-1, 0) }

// Redo goes forward one step, if there is one.
func (h *History) Redo() { h.at = min(h.at+1, len(h.steps)-1) }
