package color

import "github.com/jeton/jeton/model/words"

// A refusal is a type error. The checker is deeply recursive, so it travels as a
// panic, which never leaves the package.
type refusal struct {
	reason words.Text
	echo   bool // it follows from an error in a declaration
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

func try(f func()) error {
	if r := attempt(f); r != nil {
		return r
	}
	return nil
}
