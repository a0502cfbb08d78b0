from ranktool.commands.rank.findings import flat_list_warnings

__all__ = ["flat_list_warnings"]
