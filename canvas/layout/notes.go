package layout

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jeton/jeton/model"
)

// noteBox errs on the tall side, since lines break between words.
func noteBox(note model.Note) box {
	width, lines := note.Width, 0.0
	if width <= 0 {
		width = noteWidth
	}
	for line := range strings.SplitSeq(note.Text, "\n") {
		lines += max(1, math.Ceil(charWidth*float64(utf8.RuneCountInString(line))/max(charWidth, 0.9*width-grid)))
	}
	return box{note.At, note.At.Add(point{X: width, Y: lines*lineHeight + grid}), true}
}

// placeNotes sets the notes that have no position in a column to the right of the
// net, or in rows below it if it is wide.
func placeNotes(e *model.Edit) {
	var lacking []model.Note
	for old := range model.All[model.Note](e.Base()) {
		if note := e.Item(old.ID).(model.Note); !note.Placed {
			lacking = append(lacking, note)
		}
	}
	if lacking == nil {
		return
	}
	var drawn box
	for id := range e.Base().Limit() {
		switch x := e.Item(id).(type) {
		case model.Place:
			drawn.cover(around(x.At, room(x, x.Node).Add(labelSize(x, x.Node)).Add(point{X: nodeSize})))
		case model.Transition:
			drawn.cover(around(x.At, room(x, x.Node).Add(labelSize(x, x.Node)).Add(point{X: nodeSize})))
		case model.Arc:
			for _, p := range x.Bends {
				drawn.cover(around(p, point{X: nodeSize, Y: nodeSize}))
			}
		case model.Note:
			if x.Placed {
				drawn.cover(noteBox(x))
			}
		}
	}
	at, right := point{X: roundUp(drawn.max.X + grid), Y: roundUp(drawn.min.Y)}, math.Inf(-1)
	if drawn.size().X > 1.5*drawn.size().Y {
		at, right = point{X: roundUp(drawn.min.X), Y: roundUp(drawn.max.Y + grid)}, drawn.max.X
	}
	left, bottom := at.X, at.Y
	for _, note := range lacking {
		if at.X+noteBox(note).size().X > right {
			at = point{X: left, Y: bottom}
		}
		note.At, note.Placed = at, true
		e.Set(note)
		at.X, bottom = roundUp(noteBox(note).max.X+grid), max(bottom, roundUp(noteBox(note).max.Y+grid))
	}
}
