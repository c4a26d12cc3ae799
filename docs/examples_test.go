package docs

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

var (
	// A call is jeton at the start of a command, or anywhere before a subcommand or a flag.
	call = regexp.MustCompile(`(^|[|;&($])\s*(\w+=\S*\s+)*(\S*/)?jeton(\s|$)|(^|[\s/])jeton +(--?)?[a-z]+(\s|$)`)
	// A command in a sentence is an example if it names a file, and else a synopsis.
	namesFile = regexp.MustCompile(`\s\S*\w\.[a-z]+(\s|$)`)
	netLine   = regexp.MustCompile(`(?m)^\s*(place|transition|const|color|input|subnet|query) \S`)
)

func TestEveryExampleDoesWhatItsPageSays(t *testing.T) {
	for _, p := range manual(t) {
		t.Run(p.path, func(t *testing.T) {
			t.Parallel()
			if err := newShell(t).follow(p); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAWrongExampleIsCaughtHoweverItIsWritten(t *testing.T) {
	const locks = " samples/basics/two-locks.jeton"
	for name, markdown := range map[string]string{
		"output":          "```console\n$ jeton info" + locks + "\n…\nplaces       9\n…\n```",
		"output cut":      "```console\n$ jeton info" + locks + "\nname         Two locks\n```",
		"status unshown":  "```console\n$ jeton check" + locks + " --require live\n```",
		"status wrong":    "```console\n$ jeton check" + locks + " --require live\n$ echo $?\n1\n```",
		"no prompt":       "```console\njeton info" + locks + "\n```",
		"plain block":     "```\njeton info gone.jeton\n```",
		"indented":        "    ./jeton info gone.jeton",
		"in a list":       "1. Run:\n\n   ```sh\n   LANGUAGE=fr jeton info gone.jeton | cat\n   ```",
		"wrapped":         "```sh\nenv jeton info gone.jeton\n```",
		"in a sentence":   "Run `jeton info gone.jeton`.",
		"window":          "```sh\njeton gone.jeton\n```",
		"unknown command": "Run `jeton prove FILE`.",
		"inside a line":   "Add `source <(jeton completion dash)`.",
		"unknown flag":    "| a |\n|---|\n| `jeton info FILE --tree` |",
		"bad net":         "```jeton\ntransition t: a -> -> b\n```",
		"ill-typed net":   "```jeton\ncolor K = {a}\nplace p: K = b\n```",
		"untagged net":    "```\nplace p\n```",
		"HTML":            "<pre>jeton info gone.jeton</pre>",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if p, err := parse(name, markdown); err == nil && newShell(t).follow(p) == nil {
				t.Errorf("this passes:\n%s", markdown)
			}
		})
	}
}

// follow tries the examples of a page in order.
func (s *shell) follow(p page) error {
	var errs []error
	for _, c := range p.code {
		if err := s.try(c); err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", c.at, err))
		}
	}
	return errors.Join(errs...)
}

// try takes a block fenced as "jeton" for a net, and one fenced as "console" for commands
// with their output. A block is saved if its fence also names a file. Of any other
// code, the lines that call jeton are run.
func (s *shell) try(c snippet) error {
	if c.file != "" {
		if err := s.write(c.file, c.text); err != nil {
			return err
		}
	}
	switch {
	case c.kind == "jeton":
		return cmp.Or(s.write("shown.jeton", c.text), s.succeed("jeton states shown.jeton"))
	case c.kind == "console":
		return s.replay(c.text)
	case !c.span && netLine.MatchString(c.text):
		return errors.New("fence a net as ```jeton, so that it is tested")
	case c.span && !namesFile.MatchString(c.text):
		if _, synopsis, found := strings.Cut(c.text, "jeton "); found && call.MatchString(c.text) {
			return s.checkSynopsis(synopsis)
		}
		return nil
	}
	for _, line := range commandLines(c.text) {
		if call.MatchString(line) || strings.HasPrefix(line, "mkdir ") {
			if err := s.succeed(line); err != nil {
				return err
			}
		}
	}
	return nil
}

var remark = regexp.MustCompile(`(^|\s)#.*`)

func commandLines(block string) (lines []string) {
	for line := range strings.Lines(strings.ReplaceAll(block, "\\\n", "")) {
		lines = append(lines, strings.TrimPrefix(strings.TrimSpace(remark.ReplaceAllString(line, "")), "$ "))
	}
	return lines
}

// succeed runs a command. One that would open the window must name files that can be read.
func (s *shell) succeed(line string) error {
	output := s.run(line)
	if s.status == 1 && (strings.Contains(output, "OpenGL") || strings.Contains(output, "cgo")) {
		for _, file := range namesFile.FindAllString(line, -1) {
			if err := s.succeed("jeton info" + file); err != nil {
				return err
			}
		}
	} else if s.status != 0 {
		return fmt.Errorf("%s\nends with status %d:\n%s", line, s.status, output)
	}
	return nil
}

// replay runs each line that starts with "$ ", and compares what it prints with the lines
// below it, if there are any. There "…" stands for the rest of a line, or by itself for any
// lines. A command may fail only if the next one shows its status.
func (s *shell) replay(transcript string) error {
	steps := strings.Split("\n"+strings.ReplaceAll(transcript, "\\\n", ""), "\n$ ")
	if steps[0] != "" {
		return errors.New("a console block starts with $")
	}
	for i := 1; i < len(steps); i++ {
		line, shown, _ := strings.Cut(strings.TrimRight(steps[i], "\n"), "\n")
		output := s.run(line)
		if s.status != 0 && (i+1 == len(steps) || !strings.HasPrefix(steps[i+1], "echo $?\n")) {
			return fmt.Errorf("%s\nends with status %d:\n%s", line, s.status, output)
		}
		if shown != "" && !pattern(shown).MatchString(output) {
			return fmt.Errorf("%s\nprints:\n%s\nbut the page shows:\n%s", line, output, shown)
		}
	}
	return nil
}

func pattern(shown string) *regexp.Regexp {
	expression := `\A`
	for line := range strings.SplitSeq(shown, "\n") {
		if line == "…" {
			expression += `(.*\n)*`
		} else {
			expression += strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*") + `\n`
		}
	}
	return regexp.MustCompile(expression + `\z`)
}
