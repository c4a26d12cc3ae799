package analysis

import (
	"context"
	"errors"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/jeton/jeton/model/words"
)

// ErrMemory reports that an analysis stopped at its memory budget.
var ErrMemory = words.Errorf("the memory budget was reached")

// A Budget is what an analysis may use, besides the time that its context gives.
// The zero Budget asks for the defaults.
type Budget struct {
	Memory  int64 // in bytes
	Workers int

	// Progress, if not nil, is called a few times a second from any goroutine.
	Progress func(Progress)
}

// Progress says how far an analysis has come.
type Progress struct {
	Done, Total int64        // Total is 0 when it is not known
	Unit        words.Phrase // what is counted, in the plural, such as "markings"
}

// Text says how far, as in "1,200 markings so far…".
func (p Progress) Text() words.Text {
	if p.Total > 0 {
		return words.Say("%s of %s %s so far…", words.Number(p.Done), words.Number(p.Total), p.Unit)
	}
	return words.Say("%s %s so far…", words.Number(p.Done), p.Unit)
}

// Bytes returns the memory budget: by default, half of what the machine has.
func (b Budget) Bytes() int64 {
	if b.Memory > 0 {
		return b.Memory
	}
	return machineMemory() / 2
}

// Cores returns the number of workers: by default, one for each core.
func (b Budget) Cores() int {
	if b.Workers > 0 {
		return b.Workers
	}
	return runtime.GOMAXPROCS(0)
}

// Report passes p on, if anyone listens.
func (b Budget) Report(p Progress) {
	if b.Progress != nil {
		b.Progress(p)
	}
}

// machineMemory is the memory of the machine or of its container, and a cautious
// 4 GB where the system does not tell.
var machineMemory = sync.OnceValue(func() int64 {
	size := int64(4 << 30)
	info, _ := os.ReadFile("/proc/meminfo")
	if m := regexp.MustCompile(`MemTotal:\s*(\d+) kB`).FindSubmatch(info); m != nil {
		size, _ = strconv.ParseInt(string(m[1]), 10, 64)
		size <<= 10
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			size = min(size, limit)
		}
	}
	return size
})

// Stopped says why an analysis ended early, as the start of a sentence without
// its full stop.
func Stopped(err error) words.Text {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return words.Say("The time limit was reached")
	case errors.Is(err, context.Canceled):
		return words.Say("The analysis was stopped")
	}
	return words.Capital(words.Of(err))
}
