//lang:fixed The toolkit's names of keys.

package window

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/jeton/jeton/app/internal/lang"
	"github.com/jeton/jeton/model/words"
)

// textShortcut returns those that the toolkit knows by name, which belong to a
// text box while one has the keyboard.
func textShortcut(keys string) fyne.Shortcut {
	clipboard := fyne.CurrentApp().Clipboard()
	return map[string]fyne.Shortcut{
		"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
		"Ctrl+X": &fyne.ShortcutCut{Clipboard: clipboard}, "Ctrl+C": &fyne.ShortcutCopy{Clipboard: clipboard},
		"Ctrl+V": &fyne.ShortcutPaste{Clipboard: clipboard},
	}[keys]
}

func shortcut(keys string) fyne.Shortcut {
	if s := textShortcut(keys); s != nil {
		return s
	}
	modifier, key := parseKeys(keys)
	return &desktop.CustomShortcut{Modifier: modifier, KeyName: fyne.KeyName(key)}
}

var modifiers = map[string]fyne.KeyModifier{"Ctrl": fyne.KeyModifierShortcutDefault, "Alt": fyne.KeyModifierAlt, "Shift": fyne.KeyModifierShift}

func parseKeys(keys string) (held fyne.KeyModifier, key string) {
	for {
		name, rest, _ := strings.Cut(keys, "+")
		if modifiers[name] == 0 {
			return held, keys
		}
		held, keys = held|modifiers[name], rest
	}
}

var keyCaps = map[string]words.Phrase{
	"Left": "←", "Right": "→", "Up": "↑", "Down": "↓", "Return": "Enter##key", "Next": "PgDn", "Prior": "PgUp", "Escape": "Esc",
	"Shift": "Shift##key", "Delete": "Delete##key", "Space": "Space##key", "Home": "Home##key", "End": "End##key",
}

// spellKeys returns the first of a command's keys as they are printed on a keyboard.
func spellKeys(keys string) string {
	first, _, _ := strings.Cut(keys, " ")
	names := strings.Split(first, "+")
	for i, name := range names {
		names[i] = cmp.Or(lang.T(keyCaps[name]), name)
	}
	return strings.Join(names, "+")
}
