package space

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// A Crew is a [sync.WaitGroup] that hands a panic on to the goroutine that waits,
// where the caller of an analysis can turn it into a message.
type Crew struct {
	group   sync.WaitGroup
	failure atomic.Pointer[string]
}

// Go runs f on a new goroutine.
func (c *Crew) Go(f func()) {
	c.group.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				c.failure.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		f()
	})
}

// Wait returns when all have ended, or panics if one did.
func (c *Crew) Wait() {
	c.group.Wait()
	if failure := c.failure.Swap(nil); failure != nil {
		panic(*failure)
	}
}

// EndsWithin waits for all to end, but no longer than limit.
func (c *Crew) EndsWithin(limit time.Duration) bool {
	ended := make(chan struct{})
	go func() {
		c.group.Wait()
		close(ended)
	}()
	select {
	case <-ended:
		return true
	case <-time.After(limit):
		return false
	}
}

// share has some workers do the jobs, which they take in order.
func share(workers, jobs int, do func(worker, job int)) {
	var next atomic.Int64
	var crew Crew
	defer crew.Wait()
	work := func(worker int) {
		for job := next.Add(1) - 1; job < int64(jobs); job = next.Add(1) - 1 {
			do(worker, int(job))
		}
	}
	for worker := 1; worker < workers; worker++ {
		crew.Go(func() { work(worker) })
	}
	work(0)
}
