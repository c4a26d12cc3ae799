package logic

import (
	"embed"
	"path"
	"strings"
	"text/template"
)

//go:embed templates
var templates embed.FS

// A page names a template and the file that it makes.
type page struct{ template, file string }

// render adds files to the result. Data is p, or a target's own view of it.
func render[T any](d *design, p *program, data T, sources []string, pages ...page) error {
	l := p.language
	t := template.New("").Funcs(template.FuncMap{
		"spell":   func(indent int, f *formula) string { return wrap(l.spell(f), indent) },
		"stored":  func(indent int, f *formula) string { return wrap(l.spellStored(f), indent) },
		"number":  l.literal,
		"truth":   func(holds bool) string { return l.spell(truth(holds)) },
		"comment": l.comment,
		"id":      p.scope.word,
		"bits":    binary,
		"add":     func(a, b int) int { return a + b },
		"breaks":  func(i int) bool { return i%16 == 0 },
		"width":   func(ports []*signal) int { return max(len(ports), 1) },
		"shell":   func(name string) string { return "'./" + strings.ReplaceAll(name, "'", `'\''`) + "'" },
	})
	for _, source := range sources {
		if _, err := t.ParseFS(templates, path.Join("templates", source)); err != nil {
			return err
		}
	}
	for _, page := range pages {
		var b strings.Builder
		if err := t.ExecuteTemplate(&b, page.template, data); err != nil {
			return err
		}
		d.Files = append(d.Files, seal(page.file, b.String()))
		if page.template == "script" {
			d.Script = page.file
		}
	}
	return nil
}

// binary spells signals as digits, the first on the left, and none as one zero.
func binary(signals []bool) string {
	digits := []byte(strings.Repeat("0", max(len(signals), 1)))
	for i, on := range signals {
		if on {
			digits[i] = '1'
		}
	}
	return string(digits)
}
