// Package matrix reads a net from its incidence matrix, or from its Pre and Post
// matrices one below the other, as spreadsheets save and copy them.
//
// Rows are places and columns are transitions, unless the corner says "transitions".
// A first row and a first column may name them, and an empty cell is 0. The corner
// or a line above a matrix may say which it is. A column headed M0 holds the initial
// marking. These headings may be English or French.
package matrix

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format/internal/draft"
	"github.com/jeton/jeton/model/format/internal/text"
	"github.com/jeton/jeton/model/words"
)

// A role says which matrix a block is.
type role uint8

const (
	unsaid role = iota
	incidence
	pre
	post
)

//lang:fixed the matrices are called so in all languages
func (r role) String() string { return [...]string{incidence: "C", pre: "Pre", post: "Post"}[r] }

var roles = map[string]role{
	"c": incidence, "w": incidence, "incidence": incidence,
	"pre": pre, "pré": pre, "c-": pre, "w-": pre, "input": pre,
	"post": post, "c+": post, "w+": post, "output": post,
}

var titles = strings.NewReplacer("matrix", "", "matrice d'", "", "matrice d’", "", "matrice", "") //lang:fixed headings in files

func keyword(cell string) string {
	return strings.Trim(titles.Replace(strings.ToLower(cell)), " :=")
}

//lang:fixed headings in files
func isMarking(name string) bool {
	return slices.Contains([]string{"m0", "m₀", "marking", "initial marking", "marquage", "marquage initial"}, strings.ToLower(name))
}

// A block is one matrix. Its zeros are not kept.
type block struct {
	role       role
	offset     int
	transposed bool
	header     []string // the corner first; nil if there is none
	width      int
	named      bool // its rows begin with a name
	rows       []line
}

type line struct {
	name    string
	offset  int
	entries []entry
}

type entry struct {
	column int
	value  int64
}

type reader struct {
	draft.Net
	blocks []*block
	seen   map[string]bool // the rows of the last block
	cells  int
}

// Read returns the net of one or two matrices.
func Read(content string) (*model.Net, []words.Text, error) {
	r := &reader{blocks: []*block{{}}, seen: map[string]bool{}}
	if err := eachRow(content, r.row); err != nil {
		return nil, nil, err
	}
	if last := r.blocks[len(r.blocks)-1]; last.rows == nil {
		if last.header != nil || len(r.blocks) == 1 {
			return nil, nil, text.Errorf(last.offset, "expected rows of whole numbers, one for each place")
		}
		r.blocks = r.blocks[:len(r.blocks)-1]
	}
	for _, b := range r.blocks {
		r.dropTotal(b)
	}
	if err := r.assignRoles(); err != nil {
		return nil, nil, err
	}
	for i, b := range r.blocks {
		if err := r.add(b, i == 0); err != nil {
			return nil, nil, err
		}
	}
	return r.Build()
}

// next returns a block without rows.
func (r *reader) next(offset int) *block {
	b := r.blocks[len(r.blocks)-1]
	if b.rows != nil {
		b, r.seen = &block{}, map[string]bool{}
		r.blocks = append(r.blocks, b)
	}
	b.offset = offset
	return b
}

// unquoted takes off the apostrophe that keeps a spreadsheet from running a name.
func unquoted(name string) string {
	if rest, ok := strings.CutPrefix(name, "'"); ok && strings.IndexAny(strings.TrimSpace(rest), "=+-@") == 0 {
		return rest
	}
	return name
}

func (r *reader) row(x row) error {
	b := r.blocks[len(r.blocks)-1]
	first, rest := x.cells[0], x.cells[1:]
	named, said := !numeric.MatchString(first), roles[keyword(first)]
	isName := func(cell string) bool { return cell != "" && !numeric.MatchString(cell) }
	switch {
	case len(r.blocks) > 2 && b.rows != nil:
		return text.Errorf(b.offset, "a third matrix starts here: give the incidence matrix alone, or Pre and Post")
	case len(rest) == 0 && named && (b.header == nil && !b.named || said != unsaid && (x.afterGap || len(first) > 1)):
		if b = r.next(x.offset); said == unsaid {
			r.Ignore("lines of text beside the matrices")
		}
		b.role = cmp.Or(said, b.role)
		return nil
	case named && len(rest) > 0 && (!slices.ContainsFunc(rest, numeric.MatchString) && slices.ContainsFunc(rest, isName) && (b.rows != nil || b.header == nil) ||
		b.rows == nil && b.header == nil && !allNumbers(rest)):
		b = r.next(x.offset)
		b.role, b.header, b.width = cmp.Or(said, b.role), x.cells, len(rest)
		b.transposed = strings.HasPrefix(keyword(first), "transition")
		return nil
	case b.rows == nil && b.header == nil || r.seen[first] && b.header == nil || !named && !b.named && x.afterGap && b.header == nil:
		b = r.next(x.offset)
	}
	if b.rows == nil {
		b.named = first != "" && named
		if b.header != nil && len(x.cells) == len(b.header) && (b.header[0] == "" || b.role != unsaid) {
			b.named = true // by numbers
		}
		if b.header != nil && !b.named { // the header has no corner
			if b.header[0] != "" && roles[keyword(b.header[0])] == unsaid {
				b.header, b.transposed = slices.Insert(b.header, 0, ""), false
			}
		} else if b.header != nil && len(x.cells) == len(b.header)+1 {
			b.header, b.transposed = slices.Insert(b.header, 0, ""), false
		}
		b.width = max(0, len(b.header)-1)
	}
	return r.numbers(b, x)
}

var minus = strings.NewReplacer("−", "-", "–", "-")

// whole also reads the scientific notation in which NumPy and MATLAB save numbers.
func whole(cell string) (int64, bool) {
	if strings.ContainsAny(cell, "eE") && len(cell) < 100 && numeric.MatchString(cell) {
		if v, ok := new(big.Rat).SetString(strings.Replace(cell, ",", ".", 1)); ok {
			cell = v.RatString()
		}
	}
	return draft.Count(cell)
}

// dropTotal leaves out a last row that is called a total and is one.
func (r *reader) dropTotal(b *block) {
	last := b.rows[len(b.rows)-1]
	if !slices.Contains([]string{"total", "totals", "sum", "somme"}, keyword(last.name)) || len(b.rows) < 3 {
		return
	}
	rest := make([]int64, b.width)
	for i, l := range b.rows {
		for _, e := range l.entries {
			if i == len(b.rows)-1 {
				e.value = -e.value
			}
			rest[e.column] += e.value
		}
	}
	if !slices.ContainsFunc(rest, func(k int64) bool { return k != 0 }) {
		b.rows = b.rows[:len(b.rows)-1]
		r.Warn("The row %q holds the sums of the columns, so it was left out.", last.name)
	}
}

func (r *reader) numbers(b *block, x row) error {
	l, cells := line{offset: x.offset}, x.cells
	if b.named {
		if l.name, cells = unquoted(cells[0]), cells[1:]; l.name == "" {
			return text.Errorf(x.offset, "this row has no name, and those above have")
		}
		if r.seen[x.cells[0]] {
			return text.Errorf(x.offset, "two rows are named %.60q", l.name)
		}
		r.seen[x.cells[0]] = true
	}
	if b.header != nil && len(cells) > b.width {
		return text.Errorf(x.offset, "this row has %d numbers, and the header names %d columns", len(cells), b.width)
	}
	b.width = max(b.width, len(cells))
	for column, cell := range cells {
		if cell == "" || cell == "0" {
			continue
		}
		digits, negative := strings.CutPrefix(minus.Replace(cell), "-")
		k, ok := whole(digits)
		if !ok {
			return text.Errorf(x.offset, "number %d of this row must be a whole one up to 10^18, not %.40q", column+1, cell)
		}
		if negative {
			k = -k
		}
		if k != 0 {
			l.entries = append(l.entries, entry{column, k})
		}
	}
	if b.rows, r.cells = append(b.rows, l), r.cells+1+len(l.entries); r.cells+b.width > draft.MaxParts {
		return text.At(x.offset, draft.ErrTooLarge)
	}
	return nil
}

func (r *reader) assignRoles() error {
	a, b := r.blocks[0], r.blocks[len(r.blocks)-1]
	switch {
	case len(r.blocks) > 2:
		return text.Errorf(b.offset, "a third matrix starts here: give the incidence matrix alone, or Pre and Post")
	case a == b && (a.role == pre || a.role == post):
		return text.Errorf(a.offset, "%s stands alone: put Pre and Post one below the other", a.role)
	case a == b:
		a.role = incidence
		r.Warn("An incidence matrix cannot show a transition that gives back what it takes. Give Pre and Post for such loops.")
		return nil
	case a.role == unsaid && b.role == unsaid:
		r.Warn("The first matrix was taken for Pre, and the second for Post.")
	}
	other := map[role]role{unsaid: pre, pre: post, post: pre}
	a.role = cmp.Or(a.role, other[b.role])
	if b.role = cmp.Or(b.role, other[a.role]); a.role == incidence || b.role != other[a.role] || b.role == unsaid {
		return text.Errorf(b.offset, "a second matrix starts here: give the incidence matrix alone, or Pre and Post")
	}
	if b.header == nil && b.width <= a.width {
		b.header, b.width, b.transposed = a.header, a.width, a.transposed
	}
	if !b.named && len(a.rows) != len(b.rows) {
		return text.Errorf(b.offset, "this matrix has %d rows, and the first has %d", len(b.rows), len(a.rows))
	}
	for i := range b.rows {
		if !b.named {
			b.rows[i].name = a.rows[i].name
		}
	}
	return nil
}

// add enters a block. Only the first may bring new nodes.
func (r *reader) add(b *block, first bool) error {
	prefixes := [2]string{"p", "t"}
	if b.transposed {
		prefixes = [2]string{"t", "p"}
	}
	declare := func(name string, isPlace bool, offset int) error {
		switch {
		case !isPlace && isMarking(name):
		case !first && (isPlace && r.FindPlace(name) == nil || !isPlace && r.FindTransition(name) == nil):
			return text.Errorf(offset, "the first matrix has no %.60q", name)
		case isPlace:
			r.Place(name, offset)
		default:
			r.Transition(name, offset)
		}
		return nil
	}
	columns, taken := make([]string, b.width), map[string]bool{}
	for i := range columns {
		if b.header != nil {
			columns[i] = unquoted(b.header[i+1])
		}
		if columns[i] = cmp.Or(columns[i], prefixes[1]+strconv.Itoa(i+1)); taken[columns[i]] {
			return text.Errorf(b.offset, "two columns are named %.60q", columns[i])
		}
		taken[columns[i]] = true
		if err := declare(columns[i], b.transposed, b.offset); err != nil {
			return err
		}
	}
	for i, l := range b.rows {
		name := cmp.Or(l.name, prefixes[0]+strconv.Itoa(i+1))
		if err := declare(name, !b.transposed, l.offset); err != nil {
			return err
		}
		for _, e := range l.entries {
			place, transition := name, columns[e.column]
			if b.transposed {
				place, transition = transition, place
			}
			if err := r.enter(b.role, r.Place(place, l.offset), transition, e.value, l.offset); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) enter(role role, p *draft.Place, transition string, k int64, offset int) error {
	had, _ := p.Tokens.Int64()
	switch marking := isMarking(transition); {
	case k < 0 && marking:
		return text.Errorf(offset, "%.60q cannot start with %d tokens", p.Name, k)
	case k < 0 && role != incidence:
		return text.Errorf(offset, "%s cannot hold the negative number %d", role, k)
	case marking && had != 0 && had != k:
		return text.Errorf(offset, "%.60q starts with %d tokens here, and with %d above", p.Name, k, had)
	case marking:
		return p.AddTokens(k-had, offset)
	}
	a := model.Arc{Kind: model.Gives, Weight: draft.Weight(max(k, -k))}
	if k < 0 || role == pre {
		a.Kind = model.Takes
	}
	r.Connect(p, r.Transition(transition, offset), a, offset)
	return nil
}
