package cli

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/jeton/jeton/analysis"
	"github.com/jeton/jeton/app/internal/lang"
)

// A meter shows progress on one line of a terminal.
type meter struct {
	mu       sync.Mutex
	terminal io.Writer
	shown    bool
}

// newMeter returns nil unless w is a terminal.
func newMeter(w io.Writer) *meter {
	if f, ok := w.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return &meter{terminal: w}
		}
	}
	return nil
}

const eraseLine = "\r\x1b[K"

func (m *meter) show(p analysis.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.shown = true
	fmt.Fprint(m.terminal, eraseLine, lang.Show(p.Text()))
}

func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.shown {
		fmt.Fprint(m.terminal, eraseLine)
	}
	m.shown = false
}

// before returns a writer that clears the meter before each write to w.
func (m *meter) before(w io.Writer) io.Writer { return clearing{m, w} }

type clearing struct {
	*meter
	w io.Writer
}

func (c clearing) Write(p []byte) (int, error) {
	c.clear()
	return c.w.Write(p)
}
