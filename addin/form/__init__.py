"""The rules of the form for editing inputs. Its window is addin/vba/CedentEditor.vba."""
