package main

import (
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A listing is a module's API as the declarations of one Go package, in which
// ilp.Solve is Ilp_Solve. A type that users meet but cannot name, because it is
// unexported or internal, is there under an unexported name.
//
// apidiff compares the types of one package by structure, and those of others by
// name alone. In one package it therefore follows a signature into an internal
// type, and sees through an alias of a type that has moved.
const listingHead = `// A public API, as "apicheck -list" prints it. Ilp_Solve stands for ilp.Solve.

package api

`

// lister writes a listing.
type lister struct {
	modulePath string
	packages   map[string]*types.Package // those of the module that have been met, by path
	imports    map[string]bool           // the lines that import other packages
	objects    []types.Object            // to be declared; it grows as types are mentioned
}

func (m module) list() (string, error) {
	path, err := m.goList("-m")
	if err != nil {
		return "", err
	}
	public, err := m.publicPackages()
	if err != nil {
		return "", err
	}
	l := lister{modulePath: path, packages: map[string]*types.Package{}, imports: map[string]bool{}}
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				l.objects = append(l.objects, object)
			}
		}
	}
	var body string
	for declared := 0; declared != len(l.objects); declared++ {
		body += l.declaration(l.objects[declared]) + "\n"
	}
	return listingHead + strings.Join(slices.Sorted(maps.Keys(l.imports)), "") + "\ntype opaque struct{}\n\n" + body, nil
}

func isNameable(object types.Object) bool {
	return object.Exported() && !isInternal(object.Pkg().Path())
}

// identifier turns an import path into part of a name.
var identifier = strings.NewReplacer("/", "_", ".", "_", "-", "_").Replace

// name returns the listing's name for an object of the module, and sees to it
// that the object is declared.
func (l *lister) name(object types.Object) string {
	if !slices.Contains(l.objects, object) {
		l.objects = append(l.objects, object)
	}
	name := strings.TrimPrefix(object.Pkg().Path()+"/"+object.Name(), l.modulePath+"/")
	if isNameable(object) {
		return identifier(strings.ToUpper(name[:1]) + name[1:])
	}
	return "_" + identifier(name)
}

// qualify gives a package of the module a mark that text replaces.
func (l *lister) qualify(p *types.Package) string {
	if !strings.HasPrefix(p.Path()+"/", l.modulePath+"/") {
		l.imports[fmt.Sprintf("import %s %q\n", identifier(p.Path()), p.Path())] = true
		return identifier(p.Path())
	}
	l.packages[p.Path()] = p
	return "«" + p.Path() + "»"
}

var markedName = regexp.MustCompile(`«(.*?)»\.([\pL\pN_]+)`)

// text returns a type in the listing's names.
func (l *lister) text(t types.Type) string {
	return markedName.ReplaceAllStringFunc(types.TypeString(t, l.qualify), func(marked string) string {
		parts := markedName.FindStringSubmatch(marked)
		return l.name(l.packages[parts[1]].Scope().Lookup(parts[2]))
	})
}

func (l *lister) declaration(object types.Object) string {
	switch object := object.(type) {
	case *types.Const:
		value := object.Val().ExactString()
		if object.Val().Kind() == constant.Float && !strings.Contains(value, ".") {
			// As integers, p and q could overflow, and p/q would be rounded.
			value = strings.Replace(value, "/", ".0/", 1) + ".0"
		}
		if basic, ok := object.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			return fmt.Sprintf("const %s = %s", l.name(object), value)
		}
		return fmt.Sprintf("const %s %s = %s", l.name(object), l.text(object.Type()), value)
	case *types.Func:
		return "func " + l.name(object) + l.signature(object) + " {}"
	case *types.TypeName:
		if alias, ok := object.Type().(*types.Alias); ok {
			return fmt.Sprintf("type %s = %s", l.text(alias), l.text(types.Unalias(alias)))
		}
		return l.definition(object.Type().(*types.Named))
	}
	return fmt.Sprintf("var %s %s", l.name(object), l.text(object.Type()))
}

func (l *lister) signature(f *types.Func) string { return strings.TrimPrefix(l.text(f.Type()), "func") }

// definition declares a type and its exported methods.
func (l *lister) definition(named *types.Named) string {
	text := "type " + l.text(named) + " "
	if fields, ok := named.Underlying().(*types.Struct); ok {
		text += l.visibleStruct(fields)
	} else if methods, ok := named.Underlying().(*types.Interface); ok && isSealed(methods) {
		text += l.visibleInterface(methods)
	} else if isOption(named) {
		text += "func(*opaque)"
	} else {
		text += l.text(named.Underlying())
	}
	var methods []string
	for i := range named.NumMethods() {
		if method := named.Method(i); method.Exported() {
			methods = append(methods, fmt.Sprintf("\nfunc (%s) %s%s {}", l.text(method.Signature().Recv().Type()), method.Name(), l.signature(method)))
		}
	}
	slices.Sort(methods)
	return text + strings.Join(methods, "")
}

// visibleStruct puts one blank field for all that users cannot reach. It keeps
// what they can tell of those: that there are some, and whether == applies.
func (l *lister) visibleStruct(fields *types.Struct) string {
	var visible, hidden string
	for i := range fields.NumFields() {
		switch field := fields.Field(i); {
		case field.Embedded():
			visible += "\t" + l.text(field.Type()) + "\n"
		case field.Exported():
			visible += "\t" + field.Name() + " " + l.text(field.Type()) + "\n"
		case types.Comparable(fields):
			hidden = "\t_ int\n"
		default:
			hidden = "\t_ func()\n"
		}
	}
	return "struct {\n" + visible + hidden + "}"
}

// isSealed reports whether an interface has a method that users cannot write.
func isSealed(methods *types.Interface) bool {
	for i := range methods.NumMethods() {
		if !methods.Method(i).Exported() {
			return true
		}
	}
	return false
}

// visibleInterface puts one method for all that users cannot call, so the types in
// their signatures are not promised.
func (l *lister) visibleInterface(methods *types.Interface) string {
	var visible string
	for i := range methods.NumMethods() {
		if method := methods.Method(i); method.Exported() {
			visible += "\t" + method.Name() + l.signature(method) + "\n"
		}
	}
	return "interface {\n" + visible + "\tsealed()\n}"
}

// isOption reports whether a type is func(*T) for a T that users cannot name. They
// can neither write nor call such a function, so nothing in T is exposed.
func isOption(t *types.Named) bool {
	f, ok := t.Underlying().(*types.Signature)
	if !ok || f.Params().Len() != 1 || f.Results().Len() != 0 {
		return false
	}
	pointer, ok := f.Params().At(0).Type().(*types.Pointer)
	if !ok {
		return false
	}
	settings, ok := types.Unalias(pointer.Elem()).(*types.Named)
	return ok && !isNameable(settings.Obj())
}
