"""How Qt's own controls look. Text and grounds come from the palette, so a widget can still change those."""

from string import Template

# Properties that pick a look: `primary` and `quiet` on a button, `leading` on a tab bar.
STYLE_SHEET = Template("""
QPushButton { background: $button; border: 1px solid $edge; border-radius: 5px; padding: 4px 10px; outline: 0 }
QPushButton:hover, QPushButton:checked { background: $soft }
QPushButton:pressed { background: $grid }
QPushButton:checked { border-color: $main }
QPushButton:disabled { background: transparent; border-color: $grid }
QPushButton[quiet=true] { background: transparent; border-color: transparent; color: $main; padding: 4px 6px }
QPushButton[quiet=true]:hover { background: $soft }
QPushButton[quiet=true]:disabled { color: $muted }
QPushButton:focus { border: 2px solid $main; padding: 3px 9px }
QPushButton[quiet=true]:focus { padding: 3px 5px }
QPushButton[primary=true]:enabled, QPushButton:default:enabled { background: $main; border-color: $main; color: $base }
QPushButton[primary=true]:enabled:hover, QPushButton:default:enabled:hover { background: $strong }
QPushButton[primary=true]:enabled:focus, QPushButton:default:enabled:focus { border-color: $ink }
QPushButton::menu-indicator { image: url("$icons/down.svg"); width: 12px; subcontrol-position: right center }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 2px }
QToolButton:hover { background: $soft }
QToolButton:focus { border-color: $main }

QLineEdit, QPlainTextEdit, QComboBox { background: $base; border: 1px solid $edge; border-radius: 5px }
QLineEdit { padding: 3px 2px }
QLineEdit:focus, QPlainTextEdit:focus, QComboBox:focus { border-color: $main }
QLineEdit:disabled, QComboBox:disabled { background: transparent; border-color: $grid }
QLineEdit QToolButton { border: 0; padding: 0; background: transparent }
QAbstractItemView QLineEdit { border: 2px solid $main; border-radius: 3px; padding: 0 1px }
QAbstractItemView QLineEdit { selection-background-color: $main; selection-color: $base }
QComboBox { padding: 3px 0 3px 6px; combobox-popup: 0 }
QComboBox::drop-down { border: 0; width: 18px }
QComboBox::down-arrow { image: url("$icons/down.svg"); width: 12px; height: 12px }
QComboBox QAbstractItemView { background: $base; border: 1px solid $edge; border-radius: 0 }
QComboBox QAbstractItemView::item { padding: 3px }

QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator {
    width: 13px; height: 13px; background: $base; border: 1px solid $muted; border-radius: 3px
}
QRadioButton::indicator { border-radius: 7px }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {
    background: $tick; border-color: $tick; image: url("$icons/tick.svg")
}
QRadioButton::indicator:checked { width: 7px; height: 7px; border: 4px solid $main }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { background: $grid; border-color: $edge }

QTabWidget::pane { border: 0 }
QTabBar { outline: 0 }
QTabBar::tab { color: $muted; border: 1px solid transparent; border-radius: 5px; padding: 3px 8px; margin: 0 2px 0 0 }
QTabBar::tab:hover { color: $ink }
QTabBar::tab:selected { color: $ink; background: $soft }
QTabBar::tab:selected:focus { border-color: $main }
QTabBar[leading=true]::tab {
    background: transparent; border: 0; border-bottom: 2px solid transparent; border-radius: 0; padding: 5px 9px
}
QTabBar[leading=true]::tab:selected { color: $main; border-color: $main }
QTabBar[leading=true]::tab:selected:focus { background: $soft }
QTabBar QToolButton { background: $window }

QTableView, QListView, QTreeView, QTextBrowser { background: $base; border: 1px solid $grid; border-radius: 3px }
QTableView, QListView, QTreeView { selection-background-color: $soft; selection-color: $ink }
QTableView:focus, QListView:focus, QTreeView:focus { border-color: $edge }
QHeaderView, QTableCornerButton::section { background: $base; border: 0 }
QHeaderView::section { background: $base; color: $muted; border: 0; padding: 3px 2px }
QHeaderView::section:horizontal { border-bottom: 1px solid $edge }
QHeaderView::up-arrow { image: url("$icons/up.svg") }
QHeaderView::down-arrow { image: url("$icons/down.svg") }
QHeaderView::up-arrow, QHeaderView::down-arrow { width: 9px; height: 9px; subcontrol-position: top left }

QScrollBar { background: transparent; border: 0 }
QScrollBar:vertical { width: 11px }
QScrollBar:horizontal { height: 11px }
QScrollBar::handle { background: $edge; border-radius: 3px; margin: 2px }
QScrollBar::handle:vertical { min-height: 28px }
QScrollBar::handle:horizontal { min-width: 28px }
QScrollBar::handle:hover { background: $muted }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0 }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent }

QProgressBar { background: $grid; border: 0; border-radius: 3px }
QProgressBar::chunk { background: $main; border-radius: 3px }
QMenuBar { background: $base; border-bottom: 1px solid $grid }
QMenuBar::item { padding: 3px 9px }
QMenuBar::item:selected { background: $soft }
QToolTip { background: $base; color: $ink; border: 1px solid $edge; padding: 4px }

#sidebar QLabel, #sidebar QPushButton, #sidebar QToolButton { color: $side_muted }
#sidebar QLineEdit, #sidebar QComboBox { background: $side_field; border-color: $side_field; color: $side_ink }
#sidebar QLineEdit { placeholder-text-color: $side_muted }
#sidebar QPushButton, #sidebar QToolButton { background: transparent; border-color: transparent }
#sidebar QPushButton:hover, #sidebar QToolButton:hover { background: $side_field }
#sidebar QLineEdit:focus, #sidebar QComboBox:focus, #sidebar QPushButton:focus, #sidebar QToolButton:focus {
    border-color: $side_ink
}
#sidebar #strong { color: $side_ink }
#sidebar #plant { color: $side_ink; text-align: left; border-width: 1px; padding: 6px 5px }
#sidebar #plant:checked { background: $side_open }
#sidebar QComboBox QAbstractItemView { background: $side_field; color: $side_ink }
#sidebar QTableView { background: $side; border: 0; selection-background-color: $side }
#sidebar QTableView QLineEdit { selection-background-color: $side_open; selection-color: $side_ink }
#sidebar QScrollBar::handle { background: $side_handle }
""")
