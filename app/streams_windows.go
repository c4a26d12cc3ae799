package app

import (
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"unsafe"

	"github.com/spf13/cobra"
)

// Left alone, cobra refuses to run when a user double-clicks the program or a net.
func init() { cobra.MousetrapHelpText = "" }

// streams returns where the program writes, and what to call as it ends. Started
// from the desktop, jetonw.exe has nowhere to write, and shows a message box instead.
func streams() (stdout, stderr io.Writer, done func()) {
	if syscall.Stderr != 0 && syscall.Stderr != syscall.InvalidHandle {
		return os.Stdout, os.Stderr, func() {}
	}
	said := new(strings.Builder)
	stdout = said
	if syscall.Stdout != 0 && syscall.Stdout != syscall.InvalidHandle {
		stdout = os.Stdout
	}
	return stdout, said, func() {
		if said.Len() > 0 {
			messageBox(fmt.Sprintf("%.2000s", said))
		}
	}
}

func messageBox(message string) {
	text, _ := syscall.UTF16PtrFromString(strings.ReplaceAll(message, "\x00", " ")) // only a zero byte fails
	title, _ := syscall.UTF16PtrFromString("Jeton")                                 //lang:fixed a name
	show := syscall.NewLazyDLL("user32.dll").NewProc("MessageBoxW")
	_, _, _ = show.Call(0, uintptr(unsafe.Pointer(text)), uintptr(unsafe.Pointer(title)), 0)
}
