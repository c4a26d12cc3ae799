// Package format reads and writes nets in every file format that Jeton knows,
// behind one table.
package format

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jeton/jeton/model"
	"github.com/jeton/jeton/model/format/internal/native"
	"github.com/jeton/jeton/model/format/internal/pnml"
	"github.com/jeton/jeton/model/format/internal/text"
)

// An Error is a mistake in a file, with its File, Line, Column and Reason.
type Error = text.Error

// A Format is one way to store a net.
type Format struct {
	Name       string
	Extensions []string // in lower case, with the dot; the first is the usual one

	recognize func(content string) bool
	read      func(content string) (n *model.Net, warnings []string, err error)
	write     func(*model.Net) []byte
}

// Jeton is the native format, which holds everything.
var Jeton = &Format{
	Name: "Jeton", Extensions: []string{".jeton"},
	recognize: func(string) bool { return true },
	read: func(content string) (*model.Net, []string, error) {
		n, err := native.Read(content)
		return n, nil, err
	},
	write: func(n *model.Net) []byte { return []byte(native.Write(n)) },
}

// PNML is the standard exchange format. What its place/transition nets cannot say
// is written as tool-specific data, so Jeton reads all of it back.
var PNML = &Format{
	Name: "PNML", Extensions: []string{".pnml", ".xml"},
	recognize: pnml.Recognize, read: pnml.Read, write: pnml.Write,
}

// table is in the order in which formats try to recognize a file. The native
// format comes last, and takes whatever is left.
var table = []*Format{PNML, Jeton}

// All returns the formats, the native one first.
func All() []*Format { return append([]*Format{Jeton}, table[:len(table)-1]...) }

// ForPath returns the format that the extension of path stands for.
func ForPath(path string) (*Format, bool) {
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range table {
		if slices.Contains(f.Extensions, extension) {
			return f, true
		}
	}
	return nil, false
}

// Encode returns the content of a file that holds n.
func (f *Format) Encode(n *model.Net) []byte { return f.write(n) }

// A File is a net as it was read.
type File struct {
	Net      *model.Net
	Format   *Format
	Warnings []string // sentences on what was assumed or left out
}

// Read recognizes the format and the encoding of data, and reads its net. An
// error is an [*Error] that bears name.
func Read(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, located(name, errTooLarge)
	}
	content, warning, err := text.Decode(data)
	if err != nil {
		return nil, located(name, err)
	}
	file := &File{Format: table[slices.IndexFunc(table, func(f *Format) bool { return f.recognize(content) })]}
	if file.Net, file.Warnings, err = file.Format.read(content); err != nil {
		return nil, located(name, err)
	}
	if warning != "" {
		file.Warnings = append(file.Warnings, warning)
	}
	return file, nil
}

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 512 << 20

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxSize>>20)

func located(name string, err error) error {
	e := &Error{Reason: err.Error()}
	errors.As(err, &e)
	e.File = name
	return e
}

// Parse reads a net from text in any format.
func Parse(content string) (*model.Net, error) {
	file, err := Read("", []byte(content))
	if err != nil {
		return nil, err
	}
	return file.Net, nil
}

// Text returns a net in the native format.
func Text(n *model.Net) string { return native.Write(n) }

// Rule returns the arcs of a transition as the native format spells them, as in
// "a + 2*b -> c".
func Rule(n *model.Net, transition model.ID) string { return native.Rule(n, transition) }
