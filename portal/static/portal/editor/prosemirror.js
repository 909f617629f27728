// ProseMirror, as django-prose-editor ships it.
import { pm } from "../../django_prose_editor/editor.js";

export const { commands, history, keymap, model, state, tables, transform, view } = pm;
export const { DOMSerializer, Fragment, Schema, Slice } = model;
export const { EditorState, NodeSelection, Plugin, PluginKey, Selection, TextSelection } = state;
export const { Decoration, DecorationSet, EditorView } = view;
