//go:build cgo && (linux || freebsd || openbsd || netbsd)

package app

import (
	"os"
	"time"

	"github.com/rymdport/portal/settings/appearance"
)

// systemHasTheme asks the desktop's portal, and does not let a slow one hold up the window.
func systemHasTheme() bool {
	if os.Getenv("FYNE_THEME") != "" {
		return true
	}
	answer := make(chan bool, 1)
	go func() {
		_, err := appearance.GetColorScheme()
		answer <- err == nil
	}()
	select {
	case has := <-answer:
		return has
	case <-time.After(300 * time.Millisecond):
		return false
	}
}
