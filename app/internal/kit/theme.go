// Package kit holds the small widgets and layouts that the window is built from.
// They take their colors from the inks of the canvas, and lay out text that wraps.
package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/jeton/jeton/app/internal/view"
	"github.com/jeton/jeton/canvas/scene"
)

// A Theme dresses the toolkit's own widgets in Jeton's colors and font.
type Theme struct {
	Palette *scene.Palette // nil to follow the system
}

var themeInks = map[fyne.ThemeColorName]scene.Ink{
	theme.ColorNameBackground:       scene.Paper,
	theme.ColorNameHeaderBackground: scene.Surface, theme.ColorNameButton: scene.Surface,
	theme.ColorNameInputBackground: scene.Surface, theme.ColorNameInputBorder: scene.Faint,
	theme.ColorNameSeparator: scene.Border, theme.ColorNameScrollBar: scene.Faint, theme.ColorNameScrollBarBackground: scene.None,
	theme.ColorNamePlaceHolder: scene.Muted, theme.ColorNameDisabledButton: scene.Surface,
	theme.ColorNamePrimary: scene.Accent, theme.ColorNameHyperlink: scene.Accent, theme.ColorNameForegroundOnPrimary: scene.Paper,
	theme.ColorNameError: scene.Bad, theme.ColorNameSuccess: scene.Good, theme.ColorNameWarning: scene.Warn,
}

// Color implements [fyne.Theme].
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	p := t.Palette
	if p == nil {
		if p = scene.Light; variant == theme.VariantDark {
			p = scene.Dark
		}
	}
	if ink, ok := themeInks[name]; ok {
		return p[ink]
	}
	c := p[scene.Accent]
	switch name {
	case theme.ColorNameForeground:
		// For the keys in a menu, the toolkit takes 95% of this alpha and keeps only its
		// low byte. Full opacity would leave them at 20%, and this leaves them at 70%.
		r, g, b, _ := p[scene.Strong].RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65400}
	case theme.ColorNameSelection, theme.ColorNameFocus:
		c.A = 0x38
	case theme.ColorNameHover, theme.ColorNamePressed:
		c.A = 0x1c
	case theme.ColorNameDisabled:
		c = p.Tint(scene.Muted, 0.6)
	case theme.ColorNameMenuBackground, theme.ColorNameOverlayBackground:
		if c = p[scene.Paper]; p == scene.Dark { // where a shadow cannot set them off
			c = p.Tint(scene.Muted, 0.13)
		}
	case theme.ColorNameShadow:
		c = color.NRGBA{A: 0x26}
	default:
		return theme.DefaultTheme().Color(name, variant)
	}
	return c
}

// Font implements [fyne.Theme].
func (Theme) Font(style fyne.TextStyle) fyne.Resource {
	if style.Monospace || style.Symbol {
		return theme.DefaultTheme().Font(style)
	}
	return fonts()[style.Bold]
}

// Icon implements [fyne.Theme].
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

var themeSizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 13, theme.SizeNameInnerPadding: 6, theme.SizeNameInlineIcon: 16,
	theme.SizeNameInputRadius: 6, theme.SizeNameSelectionRadius: 5, theme.SizeNameScrollBar: 9,
}

// Size implements [fyne.Theme].
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := themeSizes[name]; ok {
		return size
	}
	return theme.DefaultTheme().Size(name)
}

// Color returns how an ink looks in the current theme.
func Color(ink scene.Ink) color.NRGBA { return view.Palette()[ink] }
