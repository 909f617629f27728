from products.forms.record import RecordForm, validated

__all__ = ["RecordForm", "validated"]
