package scene_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/jeton/jeton/canvas/scene"
	"github.com/jeton/jeton/model/modeltest"
)

const pair = "\nlayout\n  place p at 0,0\n  transition t at 200,0\n"

func TestArcsBetweenOnePairStayApartWhateverTheirOrder(t *testing.T) {
	var first map[scene.Point]bool
	for _, rule := range []string{"p + ?2*p + !5*p -> p", "!5*p + p + ?2*p -> p"} {
		d, middles := scene.Draw(modeltest.Drawn(t, "transition t: "+rule+pair)), map[scene.Point]bool{}
		for i := range d.Arcs {
			middle, _ := d.Arcs[i].At(0.5)
			middles[middle] = true
			for j := range d.Arcs {
				if distance, _ := d.Arcs[j].Nearest(middle); i != j && distance < 15 {
					t.Errorf("%s: arcs %d and %d are %.1f apart", rule, i, j, distance)
				}
			}
		}
		if first == nil {
			first = middles
		} else if !reflect.DeepEqual(first, middles) {
			t.Error("the picture depends on the order of the arcs")
		}
	}
}

func TestACurvePassesThroughItsBendsAndEndsOnTheOutlines(t *testing.T) {
	d := scene.Draw(modeltest.Drawn(t, "transition t: p ->"+pair+"  arc t takes p via 40,90 170,-60 curved\n"))
	arc := &d.Arcs[0]
	for _, bend := range []scene.Point{{X: 40, Y: 90}, {X: 170, Y: -60}} {
		if distance, _ := arc.Nearest(bend); distance > 0.01 {
			t.Errorf("it misses %v by %.2f", bend, distance)
		}
	}
	if from, to := d.Nodes[0].Distance(arc.Points[0]), d.Nodes[1].Distance(arc.Tip); math.Abs(from) > 0.2 || math.Abs(to) > 0.2 {
		t.Errorf("its ends are %.2f and %.2f off", from, to)
	}
}

func TestALabelGivesWayToArcsUnlessItWasMoved(t *testing.T) {
	const net = "transition t: p ->\ntransition u: p ->" + pair + "  transition u at 0,-200\n"
	if box := scene.Draw(modeltest.Drawn(t, net)).Nodes[0].Label.Box; box.Max.X > -scene.PlaceRadius {
		t.Errorf("with arcs above and on the right, the label is at %v", box)
	}
	if box := scene.Draw(modeltest.Drawn(t, net+"  place p at 0,0 label 0,-50\n")).Nodes[0].Label.Box; box.Center() != scene.Pt(0, -50) {
		t.Errorf("the moved label is at %v", box)
	}
}

func TestHitsTellTheParts(t *testing.T) {
	d := scene.Draw(modeltest.Drawn(t, "transition t: p ->"+pair))
	for at, want := range map[scene.Point]scene.Part{
		{}: scene.Body, {Y: 22}: scene.Rim, {X: 200}: scene.Body, {X: 100, Y: 3}: scene.Stroke, {Y: -36}: scene.Caption, {X: 100, Y: 40}: scene.Nothing,
	} {
		if got := d.At(at, 6).Part; got != want {
			t.Errorf("at %v: part %d, want %d", at, got, want)
		}
	}
}
