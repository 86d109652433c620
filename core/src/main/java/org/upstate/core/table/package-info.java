/** Text files and tables, however a person or a spreadsheet saved them. */
@NullMarked
package org.upstate.core.table;

import org.jspecify.annotations.NullMarked;
