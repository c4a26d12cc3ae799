package dot

import (
	"bytes"
	"encoding/xml"
	"slices"
	"testing"

	"github.com/goccy/go-graphviz"

	"github.com/jeton/jeton/canvas/graph"
)

func TestGraphvizShowsNamesAsTheyAre(t *testing.T) {
	names := []string{`a"]; x -> y; //`, `back\`, `\N \G \l`, `&lt;b&gt; & <i>`, "ω·Größe"}
	g := graph.Graph{Nodes: []graph.Node{{Name: "M0", Kind: graph.Initial}}}
	want := []string{"M0 (initial)"}
	for i, name := range names {
		g.Nodes = append(g.Nodes, graph.Node{Name: "M", Text: name})
		g.Edges = append(g.Edges, graph.Edge{From: i, To: i + 1, Label: name})
		want = append(want, "M", name, name)
	}
	engine, err := graphviz.New(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := graphviz.ParseBytes(Encode(names[0], g))
	if err != nil {
		t.Fatal(err)
	}
	var picture bytes.Buffer
	if err := engine.Render(t.Context(), parsed, graphviz.SVG, &picture); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(picture.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	slices.Sort(want)
	if slices.Sort(svg.Texts); !slices.Equal(svg.Texts, want) {
		t.Errorf("Graphviz shows %q, want %q", svg.Texts, want)
	}
}
