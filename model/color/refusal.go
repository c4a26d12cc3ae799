package color

import (
	"strconv"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/words"
)

// A refusal is a type error. The checker is deeply recursive, so it travels as a
// panic, which never leaves the package.
type refusal struct {
	reason words.Text
	echo   bool   // it follows from an error in a declaration
	row    string // the number of the declaration's row at fault, if one is
}

func (r *refusal) Text() words.Text { return r.reason }
func (r *refusal) Error() string    { return r.reason.String() }

func refuse(p words.Phrase, values ...any) { panic(&refusal{reason: words.Say(p, values...)}) }

func attempt(f func()) (r *refusal) {
	defer func() {
		if p := recover(); p != nil {
			var ours bool
			if r, ours = p.(*refusal); !ours {
				panic(p)
			}
		}
	}()
	f()
	return nil
}

// eachRow compiles the rows of a declaration, and notes in a refusal which one it is about.
func eachRow(d model.Declaration, compile func(int, model.DeclarationRow)) {
	for i, row := range d.Rows {
		if r := attempt(func() { compile(i, row) }); r != nil {
			r.row = strconv.Itoa(i + 1)
			panic(r)
		}
	}
}

func try(f func()) error {
	if r := attempt(f); r != nil {
		return r
	}
	return nil
}
