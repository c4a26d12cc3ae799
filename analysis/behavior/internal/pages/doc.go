// Package pages allocates the large tables of the engines, whose elements hold no pointers.
package pages
