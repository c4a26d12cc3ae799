package cli

import (
	"context"
	"testing"
	"time"

	"github.com/jeton/jeton/analysis"
)

func TestAShareOfTheTimeStillBlamesTheMemory(t *testing.T) {
	inner, cancel := context.WithCancelCause(t.Context())
	share, stop := context.WithTimeout(watched{inner}, time.Hour)
	defer stop()
	cancel(analysis.ErrMemory)
	if <-share.Done(); share.Err() != analysis.ErrMemory {
		t.Errorf("it ended with %v", share.Err())
	}
}
