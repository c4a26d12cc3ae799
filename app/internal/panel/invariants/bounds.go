package invariants

import (
	"context"
	"math/big"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/analysis/structure/linear"
	"github.com/jeton/jeton/app/internal/desk"
	"github.com/jeton/jeton/app/internal/kit"
	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/app/internal/panel"
	"github.com/jeton/jeton/app/internal/panel/section"
	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/export/table"
	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/flat"
	"github.com/jeton/jeton/model/words"
)

// bounds joins what the listed P-semiflows give with what else the structure proves.
type bounds struct {
	most      []*big.Int // by place; nil for none
	semiflows []analysis.Vector
	proved    *linear.Bounds
}

func findBounds(ctx context.Context, r desk.Run[bounds]) (bounds, error) {
	n := r.Net.Underlying()
	proved := linear.StructuralBounds(ctx, n, r.Budget)
	family := linear.Semiflows(ctx, n, linear.Places, 0, r.Budget)
	b := bounds{family.Bounds(n), family.Semiflows, proved}
	for p, limit := range proved.Max {
		if most := big.NewInt(limit); limit != flat.Unlimited && (b.most[p] == nil || most.Cmp(b.most[p]) < 0) {
			b.most[p] = most
		}
	}
	return b, nil
}

func (b bounds) summary(n *flat.Net) string {
	var open []int
	for p, most := range b.most {
		if most == nil {
			open = append(open, p)
		}
	}
	if len(open) > 0 {
		return lang.T("The structure gives no bound for %s.", words.List(n.PlaceNames(open)))
	}
	return lang.T("Every place has a bound, though it may never reach it.")
}

// proof returns the weights behind the bound of a place, and says what they show.
func (b bounds) proof(n *flat.Net, p int) (analysis.Vector, string) {
	if b.most[p] == nil {
		return nil, lang.T("It may be bounded all the same: see Overview.")
	}
	for _, y := range b.semiflows {
		if i, ok := slices.BinarySearchFunc(y, p, func(t analysis.Term, p int) int { return t.Node - p }); ok {
			total := new(big.Int)
			for _, term := range y {
				total.Add(total, new(big.Int).Mul(term.Value, big.NewInt(n.Initial[term.Node])))
			}
			if total.Quo(total, y[i].Value).Cmp(b.most[p]) == 0 {
				return y, lang.T("By %s.", brief(n, linear.Places, y))
			}
		}
	}
	if y := b.proved.Proof(p); len(y) > 0 {
		return y, lang.T("No firing raises the sum of tokens with the weights that are lit.")
	}
	return nil, lang.T("By its own capacity or inhibitor arcs.")
}

func (p *invariants) addBounds() {
	s := p.Add(boundsHeading)
	section.Follow(s, section.Subject[bounds]{
		Work:    findBounds,
		Summary: func(n *flat.Net, b bounds) string { return b.summary(n) },
		Show: func(n *flat.Net, b bounds) []fyne.CanvasObject {
			bound := func(i int, prefix string, none words.Text) words.Text {
				if b.most[i] == nil {
					return none
				}
				return words.Plain(prefix + b.most[i].String())
			}
			none := words.Say("none##bound")
			onNet := s.Action(n, lang.T("Show on the net"), func() {
				marks := map[model.ID]scene.Mark{}
				for i, place := range n.Places {
					marks[place.Origin] = scene.Mark{Badge: lang.Show(bound(i, "≤ ", words.Plain("?")))}
				}
				p.sheet.Light(scene.Overlay{Marks: marks})
			})
			t := table.Table{Header: []words.Text{words.Say("Place"), words.Say("Bound")}, Rows: len(n.Places), Cell: func(i, column int) words.Text {
				return []words.Text{words.Plain(n.Places[i].Name), bound(i, "", none)}[column]
			}}
			return []fyne.CanvasObject{
				p.tableBar(onNet, "bounds", t),
				s.Rows(n, len(n.Places), func(i int) fyne.CanvasObject {
					return pair(n.Places[i].Name, lang.Show(bound(i, "≤ ", none)))
				}, func(i int) fyne.CanvasObject {
					y, why := b.proof(n, i)
					p.sheet.LightEvidence(scene.Accent, analysis.Evidence{Places: []int{i}, PlaceVector: y})
					return section.Remark(why)
				}),
			}
		},
	})
}

// tableBar holds the buttons that show a table on the net and that copy it.
func (p *invariants) tableBar(onNet fyne.CanvasObject, name string, t table.Table) fyne.CanvasObject {
	return panel.Inset(kit.Flow(6, onNet, panel.ExportButton(p.sheet, name, func() table.Table { return t })))
}

// pair is a row with a name and a figure.
func pair(name, figure string) fyne.CanvasObject {
	return kit.Row(8, kit.Stretch(kit.Clipped(name, kit.Body)), kit.Label(scene.Shorten(figure, 21), kit.Body))
}
