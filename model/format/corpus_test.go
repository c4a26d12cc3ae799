package format_test

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/modeltest"
)

// refusedFor names what keeps a file that has a place/transition structure from opening.
var refusedFor = map[string]string{
	"pipe4/Coloured_Reader_Writer.xml":           "colors",
	"pipe4/Dual_Processor_With_Colour.xml":       "colors",
	"prom-pm4py/data_petri_net.pnml":             "data variables",
	"prom-pm4py/stochastic_running_example.pnml": "StochasticPetriNet",
	"epnk/illegal_CyclicReferences.pnml":         "refer",
}

func TestOtherEditorsPNMLOpensWithItsCountsOrIsRefusedByName(t *testing.T) {
	table := modeltest.Corpus(t, "editors/expected.tsv")
	data, err := os.ReadFile(table)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		row := strings.Split(line, "\t")
		if f, _ := format.ForPath(row[0]); f != format.PNML {
			continue
		}
		file, err := format.ReadFile(filepath.Join(filepath.Dir(table), row[0]))
		switch cause := refusedFor[row[0]]; {
		case cause != "" && (err == nil || !strings.Contains(err.Error(), cause)):
			t.Errorf("%s: got %v, want a refusal that names %s", row[0], err, cause)
		case cause != "" || row[1] == "either":
			t.Log(row[0], err)
		case err != nil:
			t.Error(err)
		default:
			t.Log(row[0], file.Warnings)
			places, transitions, arcs := file.Net.Size()
			tokens := 0
			for p := range model.All[model.Place](file.Net) {
				tokens += int(file.Net.Count(p.Tokens, 0))
			}
			for i, got := range []int{places, transitions, arcs, tokens} {
				if strconv.Itoa(got) != row[2+i] {
					t.Errorf("%s: column %d is %d, want %s", row[0], 2+i, got, row[2+i])
				}
			}
			again, err := format.Read("", format.PNML.Encode(file.Net))
			if err != nil || format.Text(again.Net) != format.Text(file.Net) {
				t.Errorf("%s changes in a round trip: %v", row[0], err)
			}
		}
	}
}

func TestContestNetsOpenWithoutWarningsAndHaveTheNodesThatQueriesName(t *testing.T) {
	table := modeltest.Corpus(t, "mcc/queries.tsv")
	data, err := os.ReadFile(table)
	if err != nil {
		t.Fatal(err)
	}
	nets := map[string]*model.Net{}
	for line := range strings.Lines(string(data)) {
		instance, query, _ := strings.Cut(line, "\t")
		if !strings.Contains(instance, "-PT-") {
			continue
		}
		if nets[instance] == nil {
			file, err := format.ReadFile(filepath.Join(filepath.Dir(table), instance+".pnml"))
			if err != nil || slices.ContainsFunc(file.Warnings, func(w string) bool { return !strings.Contains(w, "Tina") }) {
				t.Fatalf("%s: %v, %v", instance, file, err)
			}
			nets[instance] = file.Net
		}
		for i, name := range strings.Split(query, `"`) {
			if n := nets[instance]; i%2 == 1 && n.PlaceNamed(name) == 0 && n.TransitionNamed(name) == 0 {
				t.Fatalf("%s has no node %q", instance, name)
			}
		}
	}
}
