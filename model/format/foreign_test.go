package format_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/jeton/jeton/model/format"
	"github.com/jeton/jeton/model/words"
)

func project(nodes, edges string) string {
	return "<project><gspn><nodes>\n" + nodes + "\n</nodes><edges>\n" + edges + "\n</edges></gspn></project>"
}

func tapn(head, objects string) string {
	return "<pnml>" + head + `<net id="c"><place id="p" name="p" initialMarking="1" invariant="&lt; inf" positionX="0" positionY="0"/>` +
		`<transition id="t" name="t" angle="270" positionX="90" positionY="0"/>` + "\n" + objects + "</net></pnml>"
}

// foreign holds a file of each kind, with the net that it means and a part of its warnings.
var foreign = []struct{ format, file, want, warning string }{
	{"Tina", "# a comment\nnet {é 1}\ntr t ]1,5] a*2K {b\\}}?2 c?-3 -> a\ntr u\npl a (1) u -> t\npl a (2)\ntr t [0,4[\npr u < t\nnt n 1 {x\\\\ny}",
		"name é 1\nplace a = 3\nplace \"b}\"\nplace c\ntransition t: 2001*a + ?2*\"b}\" + !3*c -> a\n  interval (1,4)\ntransition u: -> a\n  interval [0,inf)\npriority t > u\nnote \"x\"\n  \"y\"", ""},
	{"Tina", "tr t : go [0,w[ p p?2 p?3 -> pl p (1)", "place p = 1\ntransition t: p + ?3*p ->", "second labels"},
	{"Tina NDR", "p 0.0 0.0 p 2 n\nt 100,0 0 t 1 w c\nt 0 100 u c 0 3 n {} ne\ne p 0.25 40 t 0.25 40 ?-2 n\ne u p 3 n\ne t u 1 n\nh demo large\n",
		"name demo\nplace p = 2\ntransition t: !2*p ->\n  interval [1,inf)\ntransition u: -> 3*p\n  interval [0,3]\npriority t > u\n\nlayout\n  place p at 0,0 label 0,-34\n" +
			"  transition t at 150,0\n  transition u at 0,150\n  arc t avoids p via 38.89,-40 111.11,-40 curved", ""},
	{"Tina NDR", "t 0 0 t -1 -3 c", "transition t: ->\n  interval (0,2)\n\nlayout\n  transition t at 0,0", "check it"},
	{"LoLA", "{ é } /* } */ PLACE a; SAFE 2: 1, é; MARKING a, a: 2; TRANSITION */* WEAK FAIR CONSUME a, a; PRODUCE 1: 3; TRANSITION a CONSUME; PRODUCE;",
		"place a = 3\nplace \"1\"\nplace é\ntransition \"*/*\": 2*a -> 3*\"1\"\ntransition a: ->", "SAFE promises, fairness"},
	{"GreatSPN", project(`<place name="é" marking="N" x="1" y="1" label-x="2"/><template name="N" type="INTEGER" last-binding="2"/><transition name="t" delay="0,5" x="5.55" y="1" rotation="4.71238898"/>`,
		`<arc tail="é" head="t" kind="INPUT" mult="2"><point x="4" y="0"/></arc>`),
		"const N = 2\nplace é = N\ntransition t: 2*é ->\n  rate 0.5\n  servers inf\n\nlayout\n  place é at 50,50 label 50,37.5\n  transition t at 150,50 angle 90\n  arc t takes é via 100,0", "last value, 2"},
	{"GreatSPN", project(`<place name="p"/><transition name="a" nservers="2" delay="Min[#p, 3]*2.0e+00"/><transition name="b" type="IMM" weight="If[#p==1, 2, 3]"/>
		<transition name="c" type="IMM" priority="2"/><transition name="d" type="GEN" delay="I[1.5]"/>`, `<arc tail="p" head="b" kind="INHIBITOR"/><arc tail="c" head="p" kind="OUTPUT"/>`),
		"place p\ntransition a: ->\n  rate min(p, 3)*2\n  servers 2\ntransition b: !p ->\n  priority 1\n  weight (p = 1)*2 + (!(p = 1))*3\ntransition c: -> p\n  priority 2\ntransition d: ->\n  after 1.5", ""},
	{"GreatSPN", project(`<color-class name="C" definition="circular c{1..2} is A + {z} is B"/><color-class name="CC" definition="C * C"/><color-var name="x" domain="C"/>
		<constant name="S" domain="CC" value="&lt;All,z&gt;"/><place name="p" domain="CC" marking="2 S"/><transition name="t" type="IMM" guard="x !in B &amp;&amp; x != c1"/>`,
		`<arc tail="p" head="t" kind="INPUT" mult="&lt;All - x, x++&gt; + 2[x == c2]&lt;x,x&gt;"/>`),
		"color C = {c1, c2, z}\ncolor A = {c1, c2}\ncolor B = {z}\ncolor CC = C * C\nvar x: C\nplace p: CC = 2*<all, z>\n" +
			"transition t: p(<all, succ(x)> - <x, succ(x)> + if(x = c2, 2*<x, x>, {})) ->\n  guard !(x in B) & x != c1", "written out"},
	{"GreatSPN", project(`<constant name="N" consttype="INTEGER" value="2"/><color-class name="C" definition="a{1..N} is A + b{1..2} is B"/><place name="p" domain="C" marking="&lt;a1 + b2&gt;"/>`, ""),
		"const N = 2\ncolor C = 1..2 + N\ncolor A = 1..N\ncolor B = 1 + N..2 + N\nplace p: C = <1> + <2 + N>", "are the numbers"},
	{"TAPAAL", tapn(`<constant name="é" value="2"/><query/>`, `<arc source="p" target="t" type="timed" inscription="[0,inf)" weight="é"><arcpath/><arcpath xCoord="60" yCoord="45"/><arcpath/></arc>
		<arc source="p" target="t" type="tapnInhibitor" weight="3"/><arc source="t" target="p" type="normal" inscription="1"/>`),
		"name c\nconst é = 2\nplace p = 1\ntransition t: é*p + !3*p -> p\n\nlayout\n  place p at 0,0\n  transition t at 120,0 angle 90\n  arc t takes p via 60,40", "queries"},
	{"TAPAAL", tapn(`<shared-place name="p" initialMarking="4"/>`, `</net><net active="false"><place id="x"/></net><net><place id="p" name="p"/><transition id="t" name="t"/><arc source="t" target="p"/>`),
		"place p = 4\ntransition t: ->\ntransition t_2: -> p\n\nlayout\n  place p at 0,0\n  transition t at 120,0 angle 90", "inactive components"},
	{"Matrices", "Matrice d’incidence\n;t;Marquage initial\na;-1;2\nb;3;0\nSomme;2;2\n", "place a = 2\nplace b\ntransition t: a -> 3*b", "sums of the columns"},
	{"Matrices", "C,go,\"'=1+1\",M0\né,-1,2,3\nb,1,,\n", "place é = 3\nplace b\ntransition go: é -> b\ntransition \"=1+1\": -> 2*é", "loops"},
	{"Matrices", "sep=;\nMy net;;\n;t;u\na;−1,0;0\n;;\nb;0;+1\n", "place a\nplace b\ntransition t: a ->\ntransition u: -> b", "lines of text"},
	{"Matrices", "Post\tt\tu\na\t1\t0\nb\t0\t2\n\nPre\tu\tt\nb\t1\t0\na\t0\t1\n", "place a\nplace b\ntransition t: a -> a\ntransition u: b -> 2*b", ""},
	{"Matrices", "1 0\n0 1\n\n0 2\n1 0\n", "place p1\nplace p2\ntransition t1: p1 -> p2\ntransition t2: p2 -> 2*p1", "taken for Pre"},
	{"Matrices", "Pre\n1,0\nPost\n0,1\n", "place p1\ntransition t1: p1 ->\ntransition t2: -> p1", ""},
	{"Matrices", "t,u\n-1,1\n1,0\n", "place p1\nplace p2\ntransition t: p1 -> p2\ntransition u: -> p1", "loops"},
	{"Matrices", ",t,u\n1,-1,0\n2,0,0\n3,0,1\n", "place \"1\"\nplace \"2\"\nplace \"3\"\ntransition t: \"1\" ->\ntransition u: -> \"3\"", "loops"},
	{"Matrices", "-1.000000e+00 2.0e+01\n", "place p1\ntransition t1: p1 ->\ntransition t2: -> 20*p1", "loops"},
	{"Matrices", ",C,t,u\n,a,1,0\n,b,2,-1\n,Total,3,-1\n", "place a\nplace b\ntransition t: -> a + 2*b\ntransition u: b ->", "sums"},
	{"Matrices", "Transitions,a,b\nt,-1,1\nM0,2,0\n", "place a = 2\nplace b\ntransition t: a -> b", "loops"},
}

func TestOtherFormatsAreRecognizedByContentAndKeepTheirMeaning(t *testing.T) {
	for _, c := range foreign {
		file, err := format.Read("", []byte(c.file))
		if err != nil {
			t.Errorf("%v in\n%s", err, c.file)
			continue
		}
		if got := format.Text(file.Net); got != "jeton 1\n"+c.want+"\n" || file.Format.Name != c.format {
			t.Errorf("%s\nis read as %s:\n%s", c.file, file.Format.Name, got)
		}
		if got := words.Join(" ", file.Warnings...).String(); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s\nhas the warnings %q", c.file, got)
		}
	}
}

func TestOtherFormatsReadTheSameHoweverTheyWereSaved(t *testing.T) {
	for _, c := range foreign {
		windows := strings.ReplaceAll(c.file, "\n", " \r\n")
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
		variants := []string{"\ufeff" + c.file, windows, wide}
		if latin, err := charmap.Windows1252.NewEncoder().String(c.file); err == nil {
			variants = append(variants, latin)
		}
		for _, variant := range variants {
			if file, err := format.Read("", []byte(variant)); err != nil || format.Text(file.Net) != "jeton 1\n"+c.want+"\n" {
				t.Errorf("%q: %v", variant, err)
			}
		}
	}
}

func TestWhatWouldBeMisreadInOtherFormatsIsRefusedByName(t *testing.T) {
	for _, c := range [][3]string{
		{"tr t p!1 -> q", ":1:7", "stopwatch"},
		{"tr t -> q?1", ":1:10", "from a place"},
		{"tr t p?-0 ->", ":1:7", "at least 1"},
		{"tr t p q", ":1:9", `"->"`},
		{"tr t [1,2] tr t [3,4]", ":1:17", "empty"},
		{"pl p (2E)", ":1:7", "10^18"},
		{"pl p (1E) pl p (1)", ":1:11", "10^18"},
		{"pl p (1.000)", ":1:7", "whole number"},
		{"tr {t", ":1:4", "never closed"},
		{"pr a > b pr b > a", ":1:10", "circle"},
		{"p 0 0 p 0 n\nt 0 0 t 0 w n\ne p t !-1 n", ":3:7", "stopwatch"},
		{"p 0 0 p 0 n\ne p t 1 n", ":2:5", `no node named "t"`},
		{"p 0 0 p 0 n\np 0 0 p 0 n", ":2:7", "two nodes"},
		{"{ old } SORT a = [1, 2];", ":1:9", "high-level"},
		{"PLACE a; MARKING b;", ":1:18", `no place named "b"`},
		{"PLACE a; MARKING; TRANSITION t CONSUME a", ":1:41", "end of the file"},
		{"PLACE a; /*", ":1:10", "never closed"},
		{"digraph { a -> b }", "", "picture"},
		{"<project/>", ":1:1", "no <gspn>"},
		{project(`<place name="p" type="CONTINUOUS"/>`, ""), ":2:1", "whole tokens"},
		{project(`<transition name="t" type="GEN" delay="Pareto[1,2]"/>`, ""), ":2:1", "distributions"},
		{project(`<transition name="t" delay="`+strings.Repeat("(", 500)+`"/>`, ""), ":2:1", "100 deep"},
		{project(`<constant name="S" domain="C" value="S"/><place name="p" domain="C" marking="S"/>`, ""), ":2:42", "20,000"},
		{project(`<place name="p" domain="C"/>`, ""), ":2:1", "no color set"},
		{project(`<place name="p"/><transition name="t"/>`, `<arc tail="p" head="t" kind="INPUT" mult="#p"/>`), ":4:1", "p"},
		{tapn("", `<arc source="p" target="t" type="timed" inscription="[1,3]"/>`), ":2:1", "token ages"},
		{tapn("", `<arc source="p" target="t" type="transport"/>`), ":2:1", "token ages"},
		{tapn("", `<place id="q" invariant="&lt;= 2"/>`), ":2:1", "token ages"},
		{tapn("", `<arc source="p" target="t" weight="two?"/>`), ":2:1", "whole number"},
		{tapn(`<feature isColored="true"/>`, ""), ":1:7", "colored"},
		{",t,u\na,1,0\nb,1,0\nc,0.5,1", ":4:1", `"0.5"`},
		{",t,u\na,1,0\nb,1,0\nc,x,1", ":4:1", `"x"`},
		{",t,u\na,1,0\nb,1,0,1", ":3:1", "names 2 columns"},
		{",t,u\na,1,0\na,1,0", ":3:1", "two rows"},
		{"Pre,t,u\na,1,0", ":1:1", "alone"},
		{"Pre,t,u\na,-1,0\nPost,t,u\na,1,0", ":2:1", "negative"},
		{"Pre,t,u\na,1,0\nPost,t,u\nb,1,0", ":4:1", `no "b"`},
		{"1 0\n\n1 0\n\n1 0", ":5:1", "third"},
	} {
		wantRefused(t, c[0], c[1], c[2])
	}
}

func TestTheExtensionDecidesOnlyWhereTheContentDoesNot(t *testing.T) {
	if file, err := format.Read("a.net", []byte("place p")); err != nil || file.Format != format.Jeton {
		t.Errorf("got %v, %v", file, err)
	}
	for name, cause := range map[string]string{"a.NET": "expected net, tr", "a.lola": `"PLACE"`, "a.ndr": "expected p, t", "a.csv": "whole numbers", "a.jeton": "expected place"} {
		if _, err := format.Read(name, []byte("what is this")); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %s", name, err, cause)
		}
		if _, err := format.Read(name, []byte("\n")); err == nil {
			t.Errorf("an empty %s opens", name)
		}
	}
}

func TestOneOfSeveralNetsIsChosenByNameOrNumber(t *testing.T) {
	for _, content := range []string{
		`<project><gspn name="A"><nodes><place name="a"/></nodes></gspn><gspn name="B"><nodes><place name="b"/></nodes></gspn></project>`,
		`<pnml><net id="A"><place id="a"/></net><net id="n"><name><text>B</text></name><place id="b"/></net></pnml>`,
	} {
		data := []byte(content)
		if got := format.Nets(data); !slices.Equal(got, []string{"A", "B"}) {
			t.Errorf("the nets are %q", got)
		}
		for choice, place := range map[string]string{"": "a", "1": "a", "2": "b", "B": "b"} {
			file, err := format.ReadNet("", data, choice)
			if err != nil || file.Net.PlaceNamed(place) == 0 || (file.Warnings != nil) != (choice == "") {
				t.Errorf("%q gives %v, %v", choice, file, err)
			}
		}
		if _, err := format.ReadNet("", data, "3"); err == nil || !strings.Contains(err.Error(), "A, B") {
			t.Errorf("got %v", err)
		}
	}
}

// fuzz gives a reader whatever bears no other format's mark, by the name of its file.
func fuzz(f *testing.F, name, extension string) {
	for _, c := range foreign {
		if c.format == name {
			f.Add(c.file)
		}
	}
	f.Fuzz(func(t *testing.T, content string) {
		if file, err := format.Read("f"+extension, []byte(content)); err == nil {
			text := format.Text(file.Net)
			if again, err := format.Parse(text); err != nil || format.Text(again) != text {
				t.Fatalf("%v after saving as\n%s", err, text)
			}
		}
	})
}

func FuzzTina(f *testing.F)        { fuzz(f, "Tina", ".net") }
func FuzzTinaDrawing(f *testing.F) { fuzz(f, "Tina NDR", ".ndr") }
func FuzzLoLA(f *testing.F)        { fuzz(f, "LoLA", ".lola") }
func FuzzGreatSPN(f *testing.F)    { fuzz(f, "GreatSPN", ".pnpro") }
func FuzzTAPAAL(f *testing.F)      { fuzz(f, "TAPAAL", ".tapn") }
func FuzzMatrices(f *testing.F)    { fuzz(f, "Matrices", ".csv") }
