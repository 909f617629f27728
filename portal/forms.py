from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    form_template_name = "portal/forms/form.html"
    field_template_name = "portal/forms/field.html"
