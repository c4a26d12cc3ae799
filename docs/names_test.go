package docs

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/jeton/jeton/samples"
)

var (
	flagName   = regexp.MustCompile(`(?:^|\s)(--?[a-z][a-z-]*)`)
	subcommand = regexp.MustCompile(`^[a-z]+( [a-z]+)*`)
	helps      sync.Map // by command
)

func (s *shell) help(command string) string {
	text, known := helps.Load(command)
	if !known {
		text = s.run("jeton " + command + " --help")
		helps.Store(command, text)
	}
	return text.(string)
}

// checkSynopsis looks up the command and the flags of a form such as "cover FILE --tree".
func (s *shell) checkSynopsis(synopsis string) error {
	command := subcommand.FindString(synopsis)
	if strings.Contains(command, " ") { // it has its argument, so it can run
		return s.succeed("jeton " + command)
	}
	help := s.help(command)
	if !strings.Contains(help, "\n  jeton "+command) {
		return fmt.Errorf("there is no command %s", command)
	}
	return checkFlags(synopsis, help)
}

func checkFlags(text, help string) error {
	for _, m := range flagName.FindAllStringSubmatch(text, -1) {
		if !regexp.MustCompile(` ` + m[1] + `[ ,]`).MatchString(help) {
			return fmt.Errorf("%s: there is no flag %s", text, m[1])
		}
	}
	return nil
}

func TestEveryCommandIsShownAndEveryFlagNamedExists(t *testing.T) {
	t.Parallel()
	s, table := newShell(t), read(t, "docs/cli.md")
	var blocks, allHelp string
	var flags []snippet
	for _, p := range manual(t) {
		for _, c := range p.code {
			if !c.span {
				blocks += c.text
			} else if strings.HasPrefix(c.text, "--") {
				flags = append(flags, c)
			}
		}
	}
	commands := regexp.MustCompile(`(?m)^  ([a-z]+)  `).FindAllStringSubmatch(s.help(""), -1)
	for _, m := range commands {
		allHelp += s.help(m[1])
		if m[1] != "help" && !strings.Contains(table, "| `jeton "+m[1]) {
			t.Errorf("docs/cli.md does not list jeton %s", m[1])
		}
		if readsNets := strings.Contains(s.help(m[1]), "--set"); readsNets && !strings.Contains(blocks, "jeton "+m[1]) {
			t.Errorf("no page has an example of jeton %s", m[1])
		}
	}
	for _, c := range flags {
		if err := checkFlags(c.text, s.help("")+allHelp); err != nil {
			t.Errorf("%s: %v", c.at, err)
		}
	}
}

func TestEverySampleNamedIsInTheGallery(t *testing.T) {
	named := regexp.MustCompile(`(?:samples?|\|)\s\*([^*]+)\*`)
	for _, p := range manual(t) {
		for _, m := range named.FindAllStringSubmatch(read(t, p.path), -1) {
			name := strings.ReplaceAll(m[1], "\n", " ")
			if !slices.ContainsFunc(samples.All(), func(s samples.Sample) bool { return s.Net.Name() == name }) {
				t.Errorf("%s names the sample %s, which is not there", p.path, name)
			}
		}
	}
}

// These commands are too slow to run here.
func TestEveryMakeTargetAndBenchmarkNamedExists(t *testing.T) {
	makefile := read(t, "Makefile")
	target := regexp.MustCompile(`^(?:sudo )?make ([a-z-]+)`)
	goTest := regexp.MustCompile(`^go test (?:.*-bench '?([^ ']+))?.*?\./([\w/]+)`)
	for _, p := range manual(t) {
		for _, c := range p.code {
			for _, line := range commandLines(c.text) {
				if m := target.FindStringSubmatch(line); m != nil && !strings.Contains(makefile, "\n"+m[1]+":") {
					t.Errorf("%s: the Makefile has no target %s", c.at, m[1])
				}
				if m := goTest.FindStringSubmatch(line); m != nil && !hasBenchmarks(t, m[2], m[1]) {
					t.Errorf("%s: %s finds nothing to run", c.at, line)
				}
			}
		}
	}
}

// hasBenchmarks reports whether a package has tests, and a benchmark for each alternative of names.
func hasBenchmarks(t *testing.T, folder, names string) bool {
	files, _ := fs.Glob(project, path.Join(folder, "*_test.go")) // the pattern is well formed
	source := ""
	for _, file := range files {
		source += read(t, file)
	}
	return files != nil && (names == "" || !slices.ContainsFunc(strings.Split(names, "|"), func(name string) bool {
		return !regexp.MustCompile(`func Benchmark\w*` + name).MatchString(source)
	}))
}
