// Package xmltree reads an XML document into elements that know their position.
//
// Namespaces are dropped from names, since editors disagree on them. No DTD is
// read and no entity expanded, beyond the five that XML predefines.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/jeton/jeton/model/format/internal/text"
	"github.com/jeton/jeton/model/words"
)

// MaxDepth bounds the nesting of elements, so that readers may recurse.
const MaxDepth = 10_000

// An Element is a tag with its content. Methods accept nil, for an absent one.
type Element struct {
	Name       string
	Attributes []Attribute
	text       string
	offset     int
	first      *Element
	next       *Element
}

// An Attribute is a name and a value in a tag.
type Attribute struct{ Name, Value string }

// Attribute returns the value of an attribute, or "".
func (e *Element) Attribute(name string) string {
	if e != nil {
		for _, a := range e.Attributes {
			if a.Name == name {
				return a.Value
			}
		}
	}
	return ""
}

// Text returns the characters directly inside e, without the blanks around them.
func (e *Element) Text() string {
	if e == nil {
		return ""
	}
	return e.text
}

// Children yields the elements directly inside e.
func (e *Element) Children() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		if e == nil {
			return
		}
		for c := e.first; c != nil && yield(c); c = c.next {
		}
	}
}

// Child returns the first child of this name, or nil.
func (e *Element) Child(name string) *Element {
	for c := range e.Children() {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Offset returns where e starts in the document.
func (e *Element) Offset() int { return e.offset }

// Errorf returns an error at the start of e, for [text.Locate].
func (e *Element) Errorf(phrase words.Phrase, values ...any) error {
	return text.Errorf(e.offset, phrase, values...)
}

// Root returns the name of a document's first element without parsing the rest, or
// "" if content is not XML.
func Root(content string) string {
	if !strings.HasPrefix(strings.TrimSpace(content), "<") {
		return ""
	}
	d := decoder(content)
	for {
		token, err := d.RawToken()
		if err != nil {
			return ""
		}
		if start, ok := token.(xml.StartElement); ok {
			return start.Name.Local
		}
	}
}

func decoder(content string) *xml.Decoder {
	d := xml.NewDecoder(strings.NewReader(content))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

// An open element still waits for its end tag.
type open struct {
	element, last *Element
	textStart     int
}

// Parse returns the root of a document that is already decoded to UTF-8.
func Parse(content string) (*Element, error) {
	d := decoder(content)
	stack := []open{{element: &Element{}}}
	var texts []byte // of all open elements, the innermost last
	for {
		offset := int(d.InputOffset())
		token, err := d.RawToken()
		top := &stack[len(stack)-1]
		switch {
		case err == io.EOF && len(stack) > 1:
			return nil, text.Errorf(offset, "the file is cut short: <%.40s> is never closed", top.element.Name)
		case err == io.EOF && top.last == nil:
			return nil, text.Errorf(offset, "the XML file holds no element")
		case err == io.EOF:
			return top.last, nil
		case err != nil:
			return nil, text.At(max(offset, int(d.InputOffset())-1), malformed(err))
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &Element{Name: t.Name.Local, Attributes: attributes(t.Attr), offset: offset}
			switch {
			case len(stack) > MaxDepth:
				return nil, e.Errorf("elements are nested more than 10,000 deep")
			case top.last == nil:
				top.element.first = e
			case len(stack) == 1:
				return nil, e.Errorf("<%.40s> stands after the end of the document", e.Name)
			default:
				top.last.next = e
			}
			top.last = e
			stack = append(stack, open{element: e, textStart: len(texts)})
		case xml.EndElement:
			if len(stack) == 1 {
				return nil, text.Errorf(offset, "</%.40s> closes nothing", t.Name.Local)
			}
			if t.Name.Local != top.element.Name {
				return nil, text.Errorf(offset, "expected </%.40s>, found </%.40s>", top.element.Name, t.Name.Local)
			}
			top.element.text = string(bytes.TrimSpace(texts[top.textStart:]))
			texts, stack = texts[:top.textStart], stack[:len(stack)-1]
		case xml.CharData:
			if len(texts) > top.textStart || len(bytes.TrimSpace(t)) > 0 {
				texts = append(texts, t...)
			}
		}
	}
}

// attributes leaves out those that speak of XML itself.
func attributes(all []xml.Attr) []Attribute {
	kept := make([]Attribute, 0, len(all))
	for _, a := range all {
		if space := a.Name.Space; space != "xmlns" && space != "xml" && space != "xsi" && a.Name.Local != "xmlns" {
			kept = append(kept, Attribute{a.Name.Local, a.Value})
		}
	}
	return kept
}

//lang:fixed package xml gives its reasons as English
func malformed(err error) error {
	reason := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		reason = syntax.Msg
	}
	if entity, ok := strings.CutPrefix(reason, "invalid character entity "); ok {
		return words.Errorf("the entity %.40s is not expanded: write the character itself, or &amp; for &", entity)
	}
	if strings.HasPrefix(reason, "unexpected EOF") {
		return words.Errorf("the file is cut short in the middle of a tag")
	}
	return words.Errorf("the XML is malformed: %.120s", reason)
}

// Starts returns a number that is at least that of the elements with a name, much
// sooner than [Parse] could.
func Starts(content, name string) int {
	return strings.Count(content, "<"+name) + strings.Count(content, ":"+name)
}
