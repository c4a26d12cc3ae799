// Package assets holds the icons and the fonts that are built into Jeton.
package assets

import (
	"embed"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
)

//go:embed icons/*.svg
var icons embed.FS

// Icon returns an icon as SVG, drawn in "currentColor", or nil if there is none
// of this name.
func Icon(name string) []byte {
	data, _ := icons.ReadFile("icons/" + name + ".svg")
	return data
}

// FontFamily names the font of the window and of all drawings. Unlike the
// toolkit's own, it has arrows, ω, ≤ and ∞.
const FontFamily = "DejaVu Sans Condensed"

// Font returns the regular or the bold font as a TrueType file.
func Font(bold bool) []byte {
	if bold {
		return dejavusanscondensedbold.TTF
	}
	return dejavusanscondensed.TTF
}
